package windrig.tools.suite;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windrig.config.CheckSpec;
import windrig.config.Scenario;
import windrig.config.ScenarioBuilder;
import windrig.config.input.BadInputException;
import windrig.config.input.Words;
import windrig.config.toml.ScenarioFile;
import windrig.config.toml.TomlWriter;

/**
 * One scenario of a suite.
 *
 * @param name unique in its suite, and fit to name a folder
 */
public record TestCase(String name, Path file) {
    private static final int MAX_CASES = 2000;
    private static final int MAX_DEPTH = 8;

    /** The scenario as it is to be run, and what that changes of the file's. */
    record Plan(Scenario scenario, List<String> warnings) {}

    /** Each file, and the scenarios within each folder in name order, but for another's base that has no length or checks of its own. */
    public static List<TestCase> find(List<Path> paths) {
        Set<Path> seen = new HashSet<>();
        List<Path> files = paths.stream()
                .flatMap(TestCase::expand)
                .filter(file -> seen.add(whole(file)))
                .toList();
        if (files.size() > MAX_CASES) {
            throw new BadInputException("that is over the limit of " + MAX_CASES + " tests; name fewer");
        }
        Set<String> taken = new HashSet<>();
        return files.stream()
                .map(file -> new TestCase(uniqueName(file, taken), file))
                .toList();
    }

    /** As a result names its file. */
    String path() {
        return whole(file).toString();
    }

    private static Path whole(Path file) {
        return file.toAbsolutePath().normalize();
    }

    private static Stream<Path> expand(Path path) {
        if (!Files.isDirectory(path)) {
            if (!Files.exists(path)) {
                throw new BadInputException(
                        path, "no such file or folder; check the path, or write a suite with: windrig init suite");
            }
            return Stream.of(path);
        }
        try (Stream<Path> all = Files.walk(path, MAX_DEPTH, FileVisitOption.FOLLOW_LINKS)) {
            List<Path> files = all.filter(file -> isScenario(path, file))
                    .limit(MAX_CASES + 1)
                    .sorted()
                    .toList();
            Set<Path> bases =
                    files.stream().flatMap(file -> bases(file).stream()).collect(Collectors.toSet());
            List<Path> cases =
                    files.stream().filter(file -> !bases.contains(whole(file))).toList();
            if (cases.isEmpty()) {
                throw new BadInputException(path, "holds no .toml scenario; write a suite with: windrig init suite");
            }
            return cases.stream();
        } catch (IOException e) {
            throw BadInputException.unreadable(path, e);
        } catch (UncheckedIOException e) {
            throw BadInputException.unreadable(path, requireNonNull(e.getCause()));
        }
    }

    // Not a hidden file, nor one that a run left in its folder.
    private static boolean isScenario(Path root, Path file) {
        return root.relativize(file).toString().matches("(?i)(?!(.*[/\\\\])?\\.).*\\.toml")
                && !Files.isDirectory(file)
                && !Files.exists(file.resolveSibling("run.json"));
    }

    private static List<Path> bases(Path file) {
        try {
            return ScenarioFile.withBases(file).stream()
                    .filter(each -> !whole(each.path()).equals(whole(file)))
                    .filter(each -> !each.sets("check") && !each.sets("run.duration_s"))
                    .map(each -> whole(each.path()))
                    .toList();
        } catch (BadInputException e) {
            // It is reported as its own test.
            return List.of();
        }
    }

    private static String uniqueName(Path file, Set<String> taken) {
        String stem = String.valueOf(file.getFileName())
                .replaceFirst("(?i)\\.toml$", "")
                .replaceAll("[\\p{Cc}\\\\]|^\\.*$", "-");
        String name = stem;
        for (int number = 2; !taken.add(name.toLowerCase(Locale.ROOT)); number++) {
            name = stem + "-" + number;
        }
        return name;
    }

    /** With the command line's assignments. If they cut the run short, the checks that needed the rest of it are left out. */
    Plan plan(List<String> assignments) {
        Scenario scenario = builder(assignments).build();
        List<String> others = assignments.stream()
                .filter(each -> !each.strip().startsWith("run.duration_s"))
                .toList();
        Double cutS = scenario.run().durationS();
        if (cutS == null || others.equals(assignments)) {
            return new Plan(scenario, List.of());
        }
        Double wholeS = builder(others).build().run().durationS();
        if (wholeS != null && wholeS <= cutS) {
            return new Plan(scenario, List.of());
        }
        List<CheckSpec> kept = scenario.check().stream()
                .filter(check -> canBeJudged(check, cutS))
                .toList();
        int skipped = scenario.check().size() - kept.size();
        String checks =
                kept.stream().map(check -> TomlWriter.writeItem("check", check)).collect(Collectors.joining());
        return new Plan(
                builder(assignments)
                        .toml(kept.isEmpty() ? "check = []" : checks)
                        .build(),
                wholeS == null && skipped == 0
                        ? List.of()
                        : List.of("the run is cut to " + Words.number(cutS) + " s"
                                + (skipped == 0 ? "" : ", which leaves out " + skipped + " of its checks")));
    }

    // A statistic may need all of its span to reach its least value.
    private static boolean canBeJudged(CheckSpec check, double cutS) {
        boolean needsSpan = check.statistic() != CheckSpec.Statistic.VALUE && check.min() != null;
        return check.fromS() < cutS && (!needsSpan || (check.toS() != null && check.toS() <= cutS));
    }

    private ScenarioBuilder builder(List<String> assignments) {
        return new ScenarioBuilder().file(file).set(assignments.toArray(String[]::new));
    }
}
