package windrig.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import windrig.config.ScenarioBuilder;
import windrig.config.Signal;
import windrig.tools.campaign.Trial;

/** The examples, and the commands in the manual, in shortened form. */
class ManualTest {
    private static final Pattern COMMANDS = Pattern.compile("(?s)```sh\n(.*?)```");

    @TempDir
    Path folder;

    static Stream<Path> pages() throws IOException {
        return Stream.concat(Stream.of(Needs.ROOT.resolve("README.md")), files(Needs.ROOT.resolve("docs"), ".md"));
    }

    static Stream<Path> examples() throws IOException {
        return files(Needs.EXAMPLES, ".toml");
    }

    private static Stream<Path> files(Path parent, String ending) throws IOException {
        try (Stream<Path> all = Files.list(parent)) {
            return all.filter(file -> file.toString().endsWith(ending)).sorted().toList().stream();
        }
    }

    // A stand-in for the launcher shortens each command. The build itself is what runs this test.
    private void shell(String script) throws IOException {
        Files.createSymbolicLink(folder.resolve("examples"), Needs.EXAMPLES);
        Files.copy(Needs.RESOURCES.resolve("peers/shortened.sh"), folder.resolve("windrig"))
                .toFile()
                .setExecutable(true);
        Files.write(folder.resolve("java-command"), Spawned.java());
        Files.writeString(
                folder.resolve("mast.csv"),
                "Timestamp,Spd80m,Spd60m\n2024-03-01 10:00,7.2,6.9\n2024-03-01 10:10,8.1,7.7\n");
        Spawned.output(folder, Needs.program("bash"), "-ec", "mvn() { :; }\n" + script);
    }

    @ParameterizedTest
    @MethodSource("pages")
    void shouldRunThePagesCommandsAndResolveItsLinks(Path page) throws IOException {
        String text = Cli.read(page);
        assertThat(Pattern.compile("]\\((?!http)([^)#]+)")
                        .matcher(text)
                        .results()
                        .map(link -> page.resolveSibling(link.group(1))))
                .allMatch(Files::exists);
        shell(COMMANDS.matcher(text).results().map(block -> block.group(1)).collect(Collectors.joining()));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void shouldRunTheExample(Path example) throws IOException {
        boolean wired = example.toString().matches(".*(serial|opcua)\\.toml");
        shell("./windrig " + (wired ? "run" : "sim") + " examples/" + example.getFileName() + " --out run");
        assertThat(Cli.parse(Cli.read(folder.resolve("run/summary.json")))
                        .get("energy_kwh")
                        .asDouble())
                .isPositive();
        if (wired && example.toString().contains("bench-")) {
            assertThat(Cli.read(folder.resolve("run/bench.jsonl")))
                    .containsSubsequence("serving", "enabled", "torque-zero", "inhibited", "closed");
        }
    }

    @Test
    void shouldRunTheJobArray() throws IOException {
        shell(
                "for i in 1 2; do SLURM_ARRAY_TASK_ID=$i SLURM_ARRAY_TASK_COUNT=2 sh examples/campaign.slurm; done; ./windrig campaign --merge runs/shard-* --out merged");
        assertThat(Cli.parse(Cli.read(folder.resolve("merged/summary.json"))).get("variants"))
                .hasSize(5);
    }

    @Test
    void shouldMatchCaseOneThroughTheCalibratedBench() {
        List<List<Double>> speeds = Stream.of("serial", "bench-serial", "bench-opcua")
                .map(name -> {
                    List<Double> speedsRadS = new ArrayList<>();
                    Trial.outcome(
                            new ScenarioBuilder()
                                    .file(Needs.EXAMPLES.resolve(name + ".toml"))
                                    .build(),
                            frame -> speedsRadS.add(frame.get(Signal.ROTOR_SPEED_RAD_S)));
                    return speedsRadS;
                })
                .toList();
        for (List<Double> bench : speeds) {
            assertThat(IntStream.range(0, 25_000)
                                    .filter(i -> bench.get(i) >= Math.sqrt(0.5))
                                    .findFirst()
                                    .orElseThrow()
                            / 100.0)
                    .isCloseTo(108, within(10.0));
            assertThat(Math.sqrt(IntStream.range(0, 25_000)
                            .filter(i -> i < 9000 || i > 14_000)
                            .mapToDouble(
                                    i -> Math.pow(bench.get(i) / speeds.get(0).get(i) - 1, 2))
                            .average()
                            .orElseThrow()))
                    .isLessThan(0.01);
        }
    }
}
