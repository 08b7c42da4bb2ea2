package windrig.tools.suite;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import windrig.config.input.Words;
import windrig.tools.analysis.Check;
import windrig.tools.page.Units;

/** Finds what got worse since an earlier result. An offline run repeats exactly, so any change there is the build's. */
final class Regressions {
    /** Changes under this share of a limit or a load are left out, and under a quarter of it for energy. */
    private static final double NOTABLE = 0.02;

    private Regressions() {}

    static List<SuiteResult.Worse> between(SuiteResult earlier, List<CaseResult> now) {
        // Tests that now fail come first.
        return now.stream()
                .sorted(Comparator.comparing(CaseResult::passed))
                .flatMap(after -> earlier.find(after.name(), after.file()).stream()
                        .flatMap(before -> of(before, after))
                        .map(what -> new SuiteResult.Worse(after.name(), what)))
                .toList();
    }

    /** Warns of the tests that only one of the two has; of the earlier one's, unless they were left out on purpose. */
    static List<String> unmatched(SuiteResult earlier, List<CaseResult> now, boolean fewerOnPurpose) {
        List<CaseResult> matched = now.stream()
                .flatMap(after -> earlier.find(after.name(), after.file()).stream())
                .toList();
        List<String> gone = earlier.cases().stream()
                .filter(before -> !matched.contains(before))
                .map(CaseResult::name)
                .toList();
        List<String> warnings = new ArrayList<>();
        if (matched.size() < now.size()) {
            warnings.add((now.size() - matched.size())
                    + " of the tests are not in the earlier result, and are compared with nothing");
        }
        if (!gone.isEmpty() && !fewerOnPurpose) {
            warnings.add(
                    gone.size() + " of the earlier result's tests were not run, such as " + Words.quote(gone.get(0)));
        }
        return warnings;
    }

    private static Stream<String> of(CaseResult before, CaseResult after) {
        List<String> found = new ArrayList<>();
        if (before.passed() && !after.passed()) {
            found.add("it passed, and is now " + after.banner());
        }
        if (after.warnings().size() > before.warnings().size()) {
            after.warnings().stream()
                    .filter(text -> !before.warnings().contains(text))
                    .forEach(text -> found.add("a new warning: " + text));
        }
        // The figures of runs that ended at different times cannot be compared.
        if (before.durationS() == after.durationS()) {
            after.checks()
                    .forEach(check -> before.checks().stream()
                            .filter(old -> old.name().equals(check.name()))
                            .limit(1)
                            .filter(old -> (old.passed() && !check.passed())
                                    || excess(check, check.worst()) - excess(check, old.worst()) > NOTABLE)
                            .forEach(old -> found.add(Words.quote(check.name()) + " went from "
                                    + Words.number(old.worst(), 4) + " to " + Words.number(check.worst(), 4)
                                    + ", where the limit is " + check.limits())));
            after.figures().forEach((name, value) -> {
                double change = value / before.figures().getOrDefault(name, Double.NaN) - 1;
                if (name.equals("energy_kwh") ? change < -NOTABLE / 4 : change > NOTABLE && Double.isFinite(change)) {
                    found.add(name + " changed by " + Units.change(100 * change, 1, "%"));
                }
            });
        } else if (!before.passed() && after.durationS() < before.durationS()) {
            found.add("it ended at " + Words.number(after.durationS()) + " s, and before at "
                    + Words.number(before.durationS()) + " s");
        }
        return found.stream();
    }

    /** How far the value is outside the check's limits, as a share of the larger one; negative inside. */
    static double excess(Check.Result check, double value) {
        double min = requireNonNullElse(check.min(), Double.NEGATIVE_INFINITY);
        double max = requireNonNullElse(check.max(), Double.POSITIVE_INFINITY);
        double size = DoubleStream.of(min, max)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        return Math.max(min - value, value - max) / (size == 0 ? 1 : size);
    }
}
