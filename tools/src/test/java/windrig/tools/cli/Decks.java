package windrig.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windrig.config.input.Numbers;
import windrig.tools.Needs;

/** Copies of decks with some values changed, and winds for them. */
final class Decks {
    private Decks() {}

    /** The deck's whole folder. */
    static Path copy(Path main, Path folder) throws IOException {
        Path from = main.getParent();
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path target = folder.resolve(from.relativize(file).toString());
                Files.createDirectories(target.getParent());
                Files.write(target, Files.readAllBytes(file));
            }
        }
        return folder.resolve(main.getFileName().toString());
    }

    /** Each change is {@code Name=value}. */
    static void change(Path file, String... changes) throws IOException {
        String text = Cli.read(file);
        for (String change : changes) {
            String[] parts = change.split("=", 2);
            Matcher line = Pattern.compile(
                            "(?m)^[ \\t]*(\"[^\"\\n]*\"|\\S+)(?=[ \\t]+(! )?" + Pattern.quote(parts[0]) + "\\s)")
                    .matcher(text);
            assertThat(line.find()).as(change).isTrue();
            text = line.replaceFirst(Matcher.quoteReplacement(parts[1]));
        }
        Files.writeString(file, text);
    }

    /** A field from TurbSim, like the shared ones but for these changes. */
    static Path field(Path folder, String name, String... changes) throws IOException {
        Path input = Files.write(folder.resolve(name + ".inp"), Files.readAllBytes(Needs.openFastRuns("winds/s1.inp")));
        change(input, changes);
        Spawned.output(folder, Needs.openFast().resolve("bin/turbsim"), input);
        return folder.resolve(name + ".bts");
    }

    /** These signals of a run, by name. */
    static Map<String, double[]> signals(Path run, String... keys) {
        Cli.json("export", run, "--out", run.resolve("signals.csv"), "--channels", String.join(",", keys));
        return columns(run.resolve("signals.csv"));
    }

    /** Of a CSV file or of OpenFAST's text output, by name. */
    static Map<String, double[]> columns(Path file) {
        List<String[]> rows = Cli.read(file)
                .lines()
                .dropWhile(line -> !line.matches("(?i)time(_s)?[,\\s].*"))
                .filter(line -> !line.startsWith("("))
                .map(line -> line.split("[,\t]", -1))
                .toList();
        Map<String, double[]> columns = new HashMap<>();
        IntStream.range(0, rows.get(0).length)
                .forEach(i -> columns.put(
                        rows.get(0)[i].strip(),
                        rows.stream()
                                .skip(1)
                                .mapToDouble(row -> Numbers.parse(row[i].strip()))
                                .toArray()));
        return columns;
    }
}
