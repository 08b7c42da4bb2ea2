package windrig.tools.campaign;

import static java.util.Objects.requireNonNullElse;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windrig.config.Scenario;
import windrig.config.Signal;
import windrig.plant.wind.WindPlan;
import windrig.rig.assembly.Assembly;
import windrig.rig.assembly.Workspace;
import windrig.rig.event.Events;
import windrig.rig.event.Journal;
import windrig.rig.event.Warnings;
import windrig.rig.loop.FrameSink;
import windrig.tools.analysis.Analysis;
import windrig.tools.analysis.Check;
import windrig.tools.analysis.Loads;
import windrig.tools.analysis.TurbineEnvelope;
import windrig.tools.folder.Provenance;
import windrig.tools.folder.RunCharts;
import windrig.tools.folder.Summary;
import windrig.tools.run.Progress;
import windrig.tools.run.ScenarioWarnings;

/** One offline run, with nothing recorded. */
public final class Trial {
    /**
     * The figures that a campaign compares.
     *
     * @param shaftDelNm null, as is the fore-aft one, unless the plant has that signal
     * @param energyKwh counts the rotor's kinetic energy at the end
     * @param spectrumM2Hz the density of tower motion at its natural frequency
     * @param nearResonanceS time within 5 % of each of the tower's resonances
     * @param trip empty if the run completed
     * @param failedChecks the names of the scenario's checks that failed
     */
    public record Outcome(
            double delNm,
            @Nullable Double towerForeAftDelNm,
            @Nullable Double shaftDelNm,
            double energyKwh,
            double spectrumM2Hz,
            double torqueTravelNmS,
            List<Double> nearResonanceS,
            String trip,
            List<String> failedChecks,
            List<String> warnings) {
        /** Older results have no warnings. */
        public Outcome {
            warnings = requireNonNullElse(warnings, List.of());
        }
    }

    private static final int PROGRESS_SHARES = 500;

    /** OpenFAST starts with its shaft untwisted. The ringing would outweigh most of a run, and hide what a controller costs. */
    private static final double SHAFT_SETTLES_S = 10;

    private Trial() {}

    public static Outcome outcome(Scenario scenario) {
        return outcome(scenario, frame -> {});
    }

    /** The watcher is also given every frame. */
    public static Outcome outcome(Scenario scenario, FrameSink watcher) {
        return outcome(scenario, watcher, null, share -> {});
    }

    /**
     * The same, for a run that takes long.
     *
     * @param work where a native controller keeps its files
     * @param progress is told each share of the run as it is done
     */
    public static Outcome outcome(Scenario scenario, FrameSink watcher, @Nullable Path work, DoubleConsumer progress) {
        Check[] checks =
                scenario.check().stream().map(spec -> new Check(scenario, spec)).toArray(Check[]::new);
        var envelope = new TurbineEnvelope(scenario);
        WindPlan wind = WindPlan.of(scenario);
        boolean ringsAtFirst = !scenario.plant().isBuiltIn() && wind.durationS() > 2 * SHAFT_SETTLES_S;
        var loads = new Loads(scenario, ringsAtFirst ? SHAFT_SETTLES_S : 0);
        Journal journal = Journal.quiet();
        double[][] bands = RunCharts.resonanceBands(scenario.tower()).toArray(double[][]::new);
        long[] nearTicks = new long[bands.length];
        long ticksPerShare = Math.max(1, scenario.ticks(wind.durationS()) / PROGRESS_SHARES);
        double share = (double) ticksPerShare / Math.max(1, scenario.ticks(wind.durationS()));
        Assembly.simulate(
                scenario,
                wind,
                new Workspace(work, null),
                frame -> {
                    if (frame.tick % ticksPerShare == 0 && frame.tick > 0) {
                        progress.accept(share);
                    }
                    loads.accept(frame);
                    envelope.accept(frame);
                    watcher.accept(frame);
                    for (Check check : checks) {
                        check.accept(frame);
                    }
                    double speedRadS = frame.get(Signal.ROTOR_SPEED_RAD_S);
                    for (int i = 0; i < bands.length; i++) {
                        nearTicks[i] += speedRadS > bands[i][0] && speedRadS < bands[i][1] ? 1 : 0;
                    }
                },
                journal);
        Loads.Result result = loads.finish();
        return new Outcome(
                result.delNm(),
                result.foreAftDelNm(),
                result.shaftDelNm(),
                result.totalEnergyKwh(),
                result.spectrum().near(scenario.tower().naturalFrequencyRadS()),
                result.torqueTravelNmS(),
                Arrays.stream(nearTicks)
                        .mapToObj(ticks -> ticks * scenario.stepS())
                        .toList(),
                journal.trips().message(),
                Arrays.stream(checks)
                        .map(Check::finish)
                        .filter(check -> !check.passed())
                        .map(Check.Result::name)
                        .toList(),
                Stream.of(
                                ScenarioWarnings.of(scenario, Provenance.Mode.OFFLINE, wind),
                                journal.warnings().all(),
                                envelope.warnings())
                        .flatMap(List::stream)
                        .toList());
    }

    /** Does each on all cores, under a line with the time left. A task reports each share of itself as that is done. */
    public static <T> void inParallel(List<T> runs, String title, PrintWriter err, BiConsumer<T, DoubleConsumer> task) {
        var next = new AtomicInteger();
        var done = new AtomicInteger();
        var shares = new DoubleAdder();
        try (var progress = new Progress(
                err,
                () -> shares.sum() / runs.size(),
                () -> (title + " " + done + " of " + runs.size() + " runs").strip())) {
            // Each core takes the next run, since a parallel stream would deal long ones out in batches.
            IntStream.range(0, Runtime.getRuntime().availableProcessors())
                    .parallel()
                    .forEach(core -> {
                        try {
                            for (int i = next.getAndIncrement(); i < runs.size(); i = next.getAndIncrement()) {
                                task.accept(runs.get(i), shares::add);
                                done.incrementAndGet();
                            }
                        } finally {
                            next.set(runs.size());
                        }
                    });
        }
    }

    /** With the scenario's checks judged. */
    static Summary summary(Scenario scenario, WindPlan wind, boolean strict) {
        var analysis = new Analysis(scenario, false, Events.NONE);
        Journal journal = Journal.quiet();
        Assembly.simulate(scenario, wind, Workspace.NONE, analysis, journal);
        return Summary.of(
                scenario,
                analysis,
                analysis.loads.finish(),
                new Summary.Ending(journal.trips(), new Warnings(strict, text -> {}), 0, null, null));
    }
}
