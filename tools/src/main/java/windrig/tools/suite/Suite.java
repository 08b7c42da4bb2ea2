package windrig.tools.suite;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import windrig.config.ControllerSpec;
import windrig.config.input.BadInputException;
import windrig.config.input.Words;
import windrig.rig.os.Interrupts;
import windrig.tools.folder.Output;
import windrig.tools.folder.Provenance;
import windrig.tools.folder.Summary;
import windrig.tools.page.Json;
import windrig.tools.run.LiveRun;

/** Runs a list of tests, and leaves one folder with one verdict. Whatever befalls a test costs that test alone. */
public final class Suite {
    /**
     * What holds for every test.
     *
     * @param live how to run in real time; a test whose controller is external is always run so
     */
    public record Options(
            List<String> assignments, boolean strict, boolean realTime, boolean onlyFailed, LiveRun.Options live) {}

    private final List<TestCase> tests;
    private final Options options;
    private final PrintWriter err;
    private final Map<TestCase, CaseResult> results = new ConcurrentHashMap<>();
    private final Map<TestCase, TestCase.Plan> plans = new LinkedHashMap<>();
    private final String startedAt = Provenance.now();
    private volatile boolean interrupted;

    /** Reads every scenario, and says at once which are refused. */
    public Suite(List<TestCase> tests, Options options, PrintWriter err) {
        this.tests = tests;
        this.options = options;
        this.err = err;
        for (TestCase test : tests) {
            try {
                plans.put(test, test.plan(options.assignments));
            } catch (BadInputException e) {
                results.put(test, CaseResult.of(test, e));
            }
        }
        List<String> problems = tests.stream()
                .filter(results::containsKey)
                .flatMap(test -> requireNonNull(results.get(test)).reasons().stream())
                .distinct()
                .limit(20)
                .toList();
        if (plans.isEmpty() && !tests.isEmpty()) {
            throw new BadInputException(problems);
        }
        problems.forEach(problem -> err.println("windrig: " + Words.printable(problem)));
        if (isRealTime()) {
            LiveCases.check(plans);
        }
    }

    static String folderOf(TestCase test) {
        return "cases/" + test.name();
    }

    private boolean isRealTime() {
        return options.realTime
                || plans.values().stream()
                        .anyMatch(plan -> plan.scenario().controller().kind() == ControllerSpec.Kind.EXTERNAL);
    }

    /**
     * Runs them into a folder that is already made.
     *
     * @param earlier a result to compare with
     */
    public SuiteResult run(Path folder, List<String> warnings, @Nullable Path earlier) {
        SuiteResult before = earlier == null ? null : SuiteResult.read(earlier);
        try (var interrupts = Interrupts.throughout(() -> interrupted = true)) {
            BiConsumer<TestCase, CaseResult> done = (test, result) -> record(folder, test, result);
            if (isRealTime()) {
                new LiveCases(folder, options, err).run(plans, () -> interrupted, done);
            } else {
                new OfflineCases(folder, options, err).run(plans, () -> interrupted, done);
            }
        }
        List<CaseResult> cases = tests.stream()
                .map(test -> results.getOrDefault(
                        test, CaseResult.without(test, CaseResult.ABORTED, "The suite was stopped before this test.")))
                .toList();
        List<String> said = new ArrayList<>(warnings);
        said.addAll(before == null ? List.of() : Regressions.unmatched(before, cases, options.onlyFailed));
        var result = new SuiteResult(
                Summary.FORMAT_VERSION,
                cases.stream().allMatch(CaseResult::passed) ? CaseResult.PASS : CaseResult.FAIL,
                isRealTime() ? Provenance.Mode.REAL_TIME : Provenance.Mode.OFFLINE,
                startedAt,
                options.assignments,
                options.strict,
                Path.of("").toAbsolutePath().toString(),
                said,
                cases,
                earlier == null ? null : earlier.toString(),
                before == null ? List.of() : Regressions.between(before, cases));
        Output.write(folder.resolve("summary.json"), Json.pretty(result));
        Output.write(folder.resolve("junit.xml"), SuiteReport.junit(result));
        Output.write(folder.resolve("report.html"), SuiteReport.html(result));
        return result;
    }

    private void record(Path folder, TestCase test, CaseResult result) {
        // A CI server that collects every junit.xml would count the test twice.
        folder.resolve(folderOf(test)).resolve("junit.xml").toFile().delete();
        results.put(test, result);
    }
}
