package windrig.tools.run;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windrig.config.ControllerSpec;
import windrig.config.Scenario;
import windrig.config.input.BadInputException;
import windrig.config.input.Words;
import windrig.config.rotor.Rotor;
import windrig.plant.wind.WindPlan;
import windrig.rig.bench.Feasibility;
import windrig.rig.event.CannotRunException;
import windrig.rig.event.Cause;
import windrig.rig.event.TripLatch;
import windrig.rig.loop.FrameSink;
import windrig.rig.loop.Offline;
import windrig.rig.os.Interrupts;
import windrig.rig.record.Recorder;
import windrig.rig.record.Resimulation;
import windrig.tools.analysis.Analysis;
import windrig.tools.analysis.Curve;
import windrig.tools.analysis.Loads;
import windrig.tools.folder.EventLog;
import windrig.tools.folder.Output;
import windrig.tools.folder.Provenance;
import windrig.tools.folder.RunFolder;
import windrig.tools.folder.Summary;
import windrig.tools.page.Units;
import windrig.tools.timing.Audit;

/** One run's books, in any mode: its checks before the start, its folder, its log, its analysis and its recording. */
public final class Session implements AutoCloseable {
    private static final long MAX_OFFLINE_ROWS = 2_500_000;
    private static final double NOTABLE_OVERSPEED = 1.25;
    private static final int RESERVE_BYTES = 4 << 20;

    final Scenario scenario;
    final WindPlan wind;
    final RunFolder folder;
    final TripLatch trips = new TripLatch();
    final EventLog events;
    final Analysis analysis;
    final Recorder recorder;
    final Provenance provenance;
    final PrintWriter err;

    private final FileChannel reserve;
    private boolean started;

    public Session(Scenario scenario, Provenance.Mode mode, @Nullable Path out, List<String> remarks, PrintWriter err) {
        this.err = err;
        this.scenario = scenario;
        List<String> notes = new ArrayList<>(remarks);
        wind = preflight(scenario, notes);
        long steps = scenario.ticks(wind.durationS());
        int every = requireNonNullElse(
                scenario.run().recordEvery(),
                mode == Provenance.Mode.OFFLINE ? (int) (steps / MAX_OFFLINE_ROWS + 1) : 1);
        if (every > 1) {
            notes.add("One sample in " + every + " is recorded. Statistics and checks use them all.");
        }
        provenance = Provenance.of(scenario, wind, mode, notes);
        folder = new RunFolder(Output.newFolder(out, provenance.name()));
        reserve = reserve(folder, steps / every * Recorder.MAX_ROW_BYTES);
        Output.write(folder.scenarioFile(), scenario.toToml());
        folder.write(provenance);
        events = new EventLog(folder.eventsFile());
        analysis = new Analysis(scenario, mode == Provenance.Mode.REAL_TIME, events);
        events.follow(analysis::timeS);
        warnings(scenario, mode, wind).forEach(text -> tell("warning", text));
        recorder = new Recorder(
                Recorder.Disk.in(folder.path()), every, scenario.run().recordFileMb(), trips, events);
    }

    /** Logs an event, and shows it at once if the user can act on it. */
    void tell(String kind, String text) {
        events.log(kind, text);
        if (kind.matches("security|warning")) {
            err.println("windrig: " + text);
        }
    }

    // What a scenario asks for, and this run will not really test.
    private static List<String> warnings(Scenario scenario, Provenance.Mode mode, WindPlan wind) {
        Stream<String> faults = scenario.fault().stream()
                .filter(fault -> fault.startS() > wind.durationS())
                .map(fault -> "the " + Words.spelling(fault.kind()) + " fault starts at " + Words.number(fault.startS())
                        + " s, after the run's end");
        Stream<String> checks = scenario.check().stream()
                .filter(check ->
                        mode != Provenance.Mode.REAL_TIME && check.signal().endsWith("_us"))
                .map(check -> "the check on " + check.signal()
                        + " sees only injected delays, since this run is not on the wall clock");
        ControllerSpec law = scenario.controller();
        Stream<String> limits = !law.limits() && (law.minSpeedRadS() != null || law.maxSpeedRadS() != null)
                ? Stream.of("the controller's speed limits do nothing without controller.limits = true")
                : Stream.empty();
        return Stream.of(faults, checks, limits).flatMap(texts -> texts).toList();
    }

    // Each of these reads files or does sums of its own, and their complaints are listed together.
    private static WindPlan preflight(Scenario scenario, List<String> notes) {
        List<String> problems = new ArrayList<>();
        List<WindPlan> plan = new ArrayList<>();
        for (Runnable check : List.<Runnable>of(
                () -> plan.add(WindPlan.of(scenario)),
                () -> notes.addAll(Feasibility.check(scenario)),
                () -> new Rotor(scenario.turbine()).optimalTsr())) {
            try {
                check.run();
            } catch (BadInputException e) {
                problems.add(String.valueOf(e.getMessage()));
            }
        }
        plan.forEach(wind -> scenario.check().stream()
                .filter(check -> check.fromS() > wind.durationS())
                .forEach(check -> problems.add("the check on " + check.signal() + " starts at "
                        + Words.number(check.fromS()) + " s, after the run's end; lower its from_s, or run longer")));
        if (!problems.isEmpty()) {
            throw new BadInputException(problems);
        }
        return plan.get(0);
    }

    private static FileChannel reserve(RunFolder folder, long recordingBytes) {
        try {
            long free = Files.getFileStore(folder.path()).getUsableSpace();
            long needed = recordingBytes + 2L * RESERVE_BYTES;
            if (needed > free) {
                folder.path().toFile().delete();
                throw new CannotRunException(Words.format(
                        "the run may need %.0f MB, and the disk of %s has %.0f MB; free some, give --out another disk, or raise run.record_every",
                        needed / 1e6, folder.path(), free / 1e6));
            }
            FileChannel channel =
                    FileChannel.open(folder.reserveFile(), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            channel.lock();
            channel.write(ByteBuffer.allocate(RESERVE_BYTES));
            return channel;
        } catch (IOException e) {
            throw new CannotRunException("cannot write to " + folder.path(), e);
        }
    }

    public RunFolder folder() {
        return folder;
    }

    /** Offline, in this thread. With a recorded run's folder, on that run's schedule. */
    public Summary simulate(@Nullable Path schedule) {
        FrameSink sink = analysis.andThen(recorder);
        events.log("start", "offline");
        try (var interrupts = new Interrupts(() -> trips.trip(Cause.INTERRUPTED, ""));
                var progress = progress(() -> "simulating")) {
            if (schedule == null) {
                Offline.run(scenario, wind, sink, trips);
            } else {
                Resimulation.run(schedule, scenario, wind, sink, trips);
            }
        }
        return finish(0, null, null);
    }

    Progress progress(Supplier<String> status) {
        return new Progress(
                err,
                () -> analysis.timeS() / wind.durationS(),
                () -> Units.duration(Math.floor(analysis.timeS())) + " | " + status.get());
    }

    Summary finish(long dropped, @Nullable Long allocatedBytes, @Nullable Audit audit) {
        started = true;
        recorder.close();
        release();
        analysis.logNews();

        Loads.Result loads = analysis.loads.finish();
        Summary summary = Summary.of(
                scenario,
                analysis,
                loads,
                new Summary.Ending(trips, dropped, allocatedBytes, audit == null ? null : audit.finish(analysis)));
        events.follow(summary::durationS);
        double overRated = summary.maxRotorSpeedRadS() / scenario.turbine().ratedSpeedRadS();
        if (overRated > NOTABLE_OVERSPEED) {
            tell(
                    "warning",
                    Words.format(
                            "the rotor reached %.0f %% of rated speed; only a check or a bench makes that fail",
                            100 * overRated));
        }
        summary.trips().forEach(trip -> events.log("trip", trip.cause() + ": " + trip.message()));
        events.log("end", summary.headline());
        events.close();
        Map<String, Curve> curves = analysis.curves(loads);
        curves.put(Analysis.key(Analysis.Plot.STEP_TAIL), audit == null ? Curve.EMPTY : audit.stepTail());
        try {
            folder.write(summary, curves);
        } catch (CannotRunException e) {
            err.println("windrig: " + e.getMessage() + "; once there is room, run: windrig report " + folder.path());
        }
        return summary;
    }

    /** From here on the folder is kept, whatever happens. */
    void markStarted() {
        started = true;
    }

    private void release() {
        try {
            reserve.close();
            Files.deleteIfExists(folder.reserveFile());
        } catch (IOException e) {
            events.log("disk", CannotRunException.rootMessage(e));
        }
    }

    /** A run that never started leaves no folder behind. */
    @Override
    public void close() {
        release();
        events.close();
        if (!started) {
            Stream.of("scenario.toml", "run.json", "events.jsonl", "bench.jsonl", "")
                    .forEach(name -> folder.path().resolve(name).toFile().delete());
        }
    }
}
