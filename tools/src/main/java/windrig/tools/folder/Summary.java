package windrig.tools.folder;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import windrig.config.Scenario;
import windrig.config.Signal;
import windrig.config.input.Words;
import windrig.rig.bench.drive.Traffic;
import windrig.rig.event.Cause;
import windrig.rig.event.TripLog;
import windrig.rig.event.Warnings;
import windrig.tools.analysis.Analysis;
import windrig.tools.analysis.Check;
import windrig.tools.analysis.Latencies;
import windrig.tools.analysis.Loads;
import windrig.tools.page.Units;
import windrig.tools.timing.Qualification;

/**
 * {@code summary.json}. Users' scripts read these fields, so none may be renamed or removed.
 *
 * @param alarm null unless a drive did not confirm its stop
 */
public record Summary(
        int formatVersion,
        String verdict,
        List<String> reasons,
        @Nullable String alarm,
        List<String> warnings,
        long steps,
        double durationS,
        double energyKwh,
        double towerBaseDelNm,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double towerForeAftDelNm,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double shaftDelNm,
        double meanRotorSpeedRadS,
        double finalRotorSpeedRadS,
        double maxRotorSpeedRadS,
        double torqueTravelNmS,
        long solverFallbacks,
        String traceSha256,
        long droppedSamples,
        List<Trip> trips,
        List<Check.Result> checks,
        Timing timing,
        @Nullable Qualification qualification,
        List<Traffic> drives) {
    public static final int FORMAT_VERSION = 1;

    /** The reason why warnings failed a run. */
    static final String STRICT = "With --strict, a warning fails the run.";

    public record Trip(String cause, double timeS, String message) {}

    /** Allocation counts from the first tick to the last, and is null unless the run was in real time. */
    public record Timing(
            long overruns,
            long lateCommands,
            long unansweredSamples,
            Latencies.Percentiles wakeLateUs,
            Latencies.Percentiles loopLatencyUs,
            @Nullable Long plantAllocatedBytes,
            @JsonInclude(JsonInclude.Include.NON_NULL) Latencies.@Nullable Percentiles plantComputeUs) {}

    /** What the frames do not tell. */
    public record Ending(
            TripLog trips,
            Warnings warnings,
            long dropped,
            @Nullable Long allocatedBytes,
            @Nullable Qualification qualification,
            List<Traffic> drives) {
        /** Of a run with no drives on wires. */
        public Ending(
                TripLog trips,
                Warnings warnings,
                long dropped,
                @Nullable Long allocatedBytes,
                @Nullable Qualification qualification) {
            this(trips, warnings, dropped, allocatedBytes, qualification, List.of());
        }
    }

    /** Older summaries have no warnings or drives. */
    public Summary {
        warnings = requireNonNullElse(warnings, List.of());
        drives = requireNonNullElse(drives, List.of());
    }

    /** It adds the analysis's own warnings to the run's. */
    public static Summary of(Scenario scenario, Analysis analysis, Loads.Result loads, Ending ending) {
        double durationS = Units.tidyS(analysis.last(Signal.TIME_S));
        Cause cause = ending.trips.cause();
        List<Trip> trips = ending.trips.all().stream()
                .map(trip -> new Trip(Words.spelling(trip.cause()), durationS, trip.message()))
                .toList();
        analysis.envelope.warnings().forEach(ending.warnings::add);
        if (cause == null && ending.qualification == null) {
            analysis.attendance.warnings().forEach(ending.warnings::add);
        }
        List<Check.Result> checks = analysis.checks.stream().map(Check::finish).toList();
        List<String> reasons = new ArrayList<>();
        trips.forEach(
                trip -> reasons.add((reasons.isEmpty() ? "Ended at " + Words.number(trip.timeS, 9) + " s: " : "Then: ")
                        + trip.message + "."));
        checks.stream()
                .filter(check -> !check.passed())
                .forEach(check ->
                        reasons.add("Check " + Words.quote(check.name()) + " failed: " + check.explanation() + "."));
        if (ending.dropped > 0) {
            reasons.add(ending.dropped
                    + " samples were dropped because the disk or the analysis fell behind, so the figures have holes.");
        }
        if (ending.warnings.areFatal()) {
            reasons.add(STRICT);
        }
        String verdict = cause != null && cause.aborts() ? "aborted" : reasons.isEmpty() ? "pass" : "fail";
        Qualification qualification = ending.qualification;
        if (qualification != null) {
            reasons.addAll(qualification.reasons());
            verdict = verdict.equals("pass")
                    ? qualification.verdict().replace(Qualification.INCONCLUSIVE, "aborted")
                    : verdict;
        }
        var timing = new Timing(
                (long) analysis.last(Signal.OVERRUNS),
                (long) analysis.last(Signal.LATE_COMMANDS),
                (long) analysis.last(Signal.UNANSWERED_SAMPLES),
                analysis.wakeLate.percentiles(),
                analysis.loopLatency.percentiles(),
                ending.allocatedBytes,
                analysis.plantCompute == null ? null : analysis.plantCompute.percentiles());
        return new Summary(
                FORMAT_VERSION,
                verdict,
                reasons,
                ending.trips.alarm(),
                ending.warnings.all(),
                scenario.ticks(durationS),
                durationS,
                loads.energyKwh(),
                loads.delNm(),
                loads.foreAftDelNm(),
                loads.shaftDelNm(),
                loads.meanSpeedRadS(),
                loads.finalSpeedRadS(),
                loads.maxSpeedRadS(),
                loads.torqueTravelNmS(),
                (long) analysis.last(Signal.SOLVER_FALLBACKS),
                analysis.hash.finish(),
                ending.dropped,
                trips,
                checks,
                timing,
                qualification,
                ending.drives);
    }

    /** Each DEL that this plant has, under its name for people. */
    public Map<String, Double> delsNm() {
        Map<String, Double> dels = new LinkedHashMap<>(Map.of("tower base DEL", towerBaseDelNm));
        if (towerForeAftDelNm != null) {
            dels.put("fore-aft DEL", towerForeAftDelNm);
        }
        if (shaftDelNm != null) {
            dels.put("shaft DEL", shaftDelNm);
        }
        return dels;
    }

    public boolean passed() {
        return verdict.equals("pass");
    }

    /** The headline, which for a run with warnings is never a plain pass. */
    public String banner() {
        return passed() && !warnings.isEmpty() ? "pass with warnings" : headline();
    }

    /** The verdict for people, to whom a timing test that proved nothing is inconclusive rather than aborted. */
    public String headline() {
        return qualification != null && trips.isEmpty() && verdict.equals("aborted")
                ? qualification.verdict()
                : verdict;
    }
}
