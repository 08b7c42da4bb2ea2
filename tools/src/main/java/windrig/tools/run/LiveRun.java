package windrig.tools.run;

import static java.util.Objects.requireNonNull;

import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windrig.config.BenchSpec;
import windrig.config.ControllerSpec;
import windrig.config.FaultSpec;
import windrig.config.LinkSpec;
import windrig.config.Scenario;
import windrig.config.input.BadInputException;
import windrig.config.input.Words;
import windrig.control.Measurement;
import windrig.plant.wind.Wind;
import windrig.rig.bench.Bench;
import windrig.rig.bench.DrivePair;
import windrig.rig.bench.ScaledBench;
import windrig.rig.drive.Side;
import windrig.rig.event.CannotRunException;
import windrig.rig.event.Cause;
import windrig.rig.event.Events;
import windrig.rig.event.TripLatch;
import windrig.rig.exchange.Exchange;
import windrig.rig.exchange.LockstepPeer;
import windrig.rig.exchange.Peer;
import windrig.rig.exchange.RunState;
import windrig.rig.fault.Fault;
import windrig.rig.fault.Faults;
import windrig.rig.link.RigLink;
import windrig.rig.loop.FrameRing;
import windrig.rig.loop.FrameSink;
import windrig.rig.loop.Loop;
import windrig.rig.loop.Pacing;
import windrig.rig.loop.PlantThread;
import windrig.rig.loop.Simulation;
import windrig.rig.loop.WindAhead;
import windrig.rig.os.Clock;
import windrig.rig.os.Interrupts;
import windrig.rig.record.Recorder;
import windrig.tools.analysis.Analysis;
import windrig.tools.folder.Summary;
import windrig.tools.live.LiveFeed;
import windrig.tools.live.LiveServer;
import windrig.tools.page.Units;
import windrig.tools.timing.Audit;
import windrig.tools.timing.StallWitness;

/** A test over real links, on the wall clock or in lock-step: starts the parts, waits for the controller, runs, and ends them in order. */
public final class LiveRun {
    private static final double RING_S = 20;
    private static final long MAX_RING_FRAMES = 8192;
    private static final double WIND_AHEAD_S = 30;

    public enum Kind {
        /** Starts the controller too, unless that is external. */
        WHOLE,
        /** The same, and judges its timing against the budget. */
        TIMING,
        /** Unpaced. */
        LOCK_STEP,
        /** Leaves the controller to the user, on this machine or another. */
        PLANT_ALONE
    }

    /** A negative port means no live page. */
    public record Options(Kind kind, boolean armed, double waitS, int httpPort) {}

    private final Session session;
    private final Scenario scenario;
    private final Options options;
    private final PrintWriter err;
    private final Exchange exchange;
    private final Faults faults;
    private final List<FaultSpec> actions = new ArrayList<>();
    private final boolean linked;
    private @Nullable Child controller;

    public LiveRun(Session session, Options options) {
        this.session = session;
        this.options = options;
        err = session.err;
        scenario = session.scenario;
        exchange = new Exchange(scenario.controllerPeriodTicks());
        faults = new Faults(scenario);
        linked = !(isExternal(scenario) && scenario.bench().controllerDrivesGenerator());
        if (options.kind == Kind.LOCK_STEP && scenario.bench().kind() == BenchSpec.Kind.DRIVES) {
            throw new BadInputException(
                    "drives on a wire keep their own time, so they cannot run in lock-step; set bench.kind = \"emulated\"");
        }
    }

    public Summary run() {
        boolean ownController = options.kind != Kind.PLANT_ALONE
                && !isExternal(scenario)
                && scenario.link().kind() != LinkSpec.Kind.DIRECT;
        List<Side> sides = scenario.bench().controllerDrivesGenerator() ? List.of(Side.MOTOR) : Side.BOTH;
        try (var interrupts = new Interrupts(() -> session.trips.trip(Cause.INTERRUPTED, ""));
                var access = new BenchAccess(scenario, options.armed, session.folder, session.events);
                DrivePair drives = scenario.bench().kind() == BenchSpec.Kind.NONE
                        ? null
                        : access.open(scenario, sides, faults, session.events);
                RigLink link = linked
                        ? RigLink.open(scenario, exchange, ownController, options.waitS, session.trips, session::tell)
                        : null;
                Child child = ownController ? startController(requireNonNull(link), access) : null) {
            controller = child;
            BenchAccess.faultsOutOfReach(scenario).forEach(text -> session.tell("warning", text));
            Bench bench = drives == null ? Bench.none() : new ScaledBench(scenario, drives, session.trips);
            var feed = new LiveFeed(scenario, session.provenance, session.analysis, exchange, bench, session.events);
            try (LiveServer page = options.httpPort < 0
                    ? null
                    : new LiveServer(
                            options.httpPort,
                            feed,
                            scenario,
                            this::inject,
                            () -> session.trips.trip(Cause.OPERATOR, ""))) {
                if (page != null) {
                    err.println("Live page: " + page.url());
                }
                if (link != null) {
                    awaitController(link, access);
                }
                session.markStarted();
                Summary summary = options.kind == Kind.LOCK_STEP ? runLockstep(bench, feed) : runPaced(bench, feed);
                if (page != null) {
                    page.conclude(summary.headline(), session.folder.reportFile());
                }
                return summary;
            }
        }
    }

    private static boolean isExternal(Scenario scenario) {
        return scenario.controller().kind() == ControllerSpec.Kind.EXTERNAL;
    }

    private Child startController(RigLink link, BenchAccess access) {
        List<String> arguments = new ArrayList<>(List.of(
                "controller",
                session.folder.scenarioFile().toAbsolutePath().toString(),
                "--child",
                "--connect",
                link.address()));
        if (scenario.bench().controllerDrivesGenerator()) {
            arguments.addAll(List.of("--arm", "--generator", access.address(Side.GENERATOR)));
        }
        if (options.kind == Kind.LOCK_STEP && scenario.link().kind() == LinkSpec.Kind.SERIAL) {
            arguments.add("--set=link.wire_time=false");
        }
        var child = new Child(
                "controller",
                arguments,
                session.folder.path(),
                line -> session.events.log("controller", line),
                session.events);
        session.events.log("start", "the controller is process " + child.pid() + ", at " + link.address());
        return child;
    }

    private void awaitController(RigLink link, BenchAccess access) {
        if (controller == null && scenario.link().kind() != LinkSpec.Kind.DIRECT) {
            err.println("Waiting for the controller at " + link.address());
            if (scenario.bench().controllerDrivesGenerator()) {
                err.println("Its generator drive is at " + access.address(Side.GENERATOR));
            }
        }
        boolean came = Clock.await(options.waitS, () -> {
            if (controller != null && !exchange.isAttached() && !session.trips.isTripped()) {
                controller.requireAlive();
            }
            return exchange.isAttached() || session.trips.isTripped();
        });
        if (!came) {
            throw new CannotRunException("no controller came to " + link.address() + " in "
                    + Words.number(options.waitS) + " s; start one, or raise --wait");
        }
    }

    private Summary runLockstep(Bench bench, LiveFeed feed) {
        exchange.prepare(RunState.RUNNING, 0, 0);
        try (Wind wind = session.wind.open();
                var progress = session.progress(feed::statusLine)) {
            var peer = new LockstepPeer(exchange, scenario.controllerPeriodTicks());
            new Loop(
                            new Simulation(scenario, wind, faults, bench),
                            peer,
                            Pacing.unpaced(scenario),
                            feed.andThen(session.recorder),
                            session.trips)
                    .run(session.provenance.plannedSteps());
        }
        return finish(0, null, null);
    }

    private Summary runPaced(Bench bench, LiveFeed feed) {
        var witness = new StallWitness();
        Audit audit = options.kind == Kind.TIMING ? new Audit(scenario, witness) : null;
        var ring = new FrameRing(
                Math.min(MAX_RING_FRAMES, scenario.ticks(RING_S)),
                List.of(audit == null ? feed : feed.andThen(audit), session.recorder),
                session.trips);
        long allocatedBytes;
        try (ring;
                witness;
                var wind = new WindAhead(session.wind.open(), (int) scenario.ticks(WIND_AHEAD_S), session.trips);
                var progress = session.progress(feed::statusLine)) {
            Pacing pacing = Pacing.of(scenario, Clock.SYSTEM);
            var simulation = new Simulation(scenario, wind, faults, bench);
            var loop = new Loop(
                    simulation,
                    linked ? exchange : Peer.ABSENT,
                    linked ? pacing : pacing.withoutWatchdog(),
                    ring,
                    session.trips);
            if (audit != null) {
                witness.start(scenario.run());
            }
            var plant = new PlantThread(scenario, exchange, session.trips);
            Thread thread =
                    plant.start(loop, session.provenance.plannedSteps(), simulation.windMS(), this::understudies);
            try {
                attend(thread, plant, feed, audit);
            } catch (RuntimeException e) {
                session.trips.trip(Cause.INTERNAL_ERROR, CannotRunException.rootMessage(e));
            }
            // Nothing may close until the plant has brought the bench down.
            Clock.await(Integer.MAX_VALUE, () -> !thread.isAlive());
            allocatedBytes = loop.allocatedBytes();
        }
        return finish(ring.dropped(), allocatedBytes, audit);
    }

    // The slow work beside a running plant.
    private void attend(Thread thread, PlantThread plant, LiveFeed feed, @Nullable Audit audit) {
        Clock.await(Integer.MAX_VALUE, () -> {
            watchController(feed);
            return !thread.isAlive() || plant.isRehearsed();
        });
        session.folder.write(session.provenance.with(plant.rights()));
        session.events.log(
                "start", "real time" + (plant.rights().fifo() ? "" : ", without SCHED_FIFO; see windrig doctor"));
        boolean stepping = false;
        String benchState = "";
        try (var pauses = new CollectorLog(session.events)) {
            for (; thread.isAlive(); Clock.pause(0.05)) {
                if (audit != null && !stepping && audit.needsSteps()) {
                    stepping = true;
                    inject(audit.stepFault());
                }
                if (!benchState.equals(feed.benchState())) {
                    benchState = feed.benchState();
                    session.events.log("supervisor", benchState);
                }
                watchController(feed);
            }
        }
        if (!benchState.equals(feed.benchState())) {
            session.events.log("supervisor", feed.benchState());
        }
    }

    // The watchdog takes over from the first sample. Until then a dead controller must not let the shaft start.
    private void watchController(LiveFeed feed) {
        if (controller != null && !controller.isAlive() && !exchange.isEndSeen()) {
            session.events.log("controller", controller.ending());
            if (!feed.hasStarted()) {
                session.trips.trip(Cause.CONTROLLER_FAILED, controller.ending());
            }
            controller = null;
        }
    }

    private List<FrameSink> understudies() {
        var ignored = new TripLatch();
        return List.of(
                new Analysis(scenario, true, Events.NONE),
                new Recorder(number -> OutputStream.nullOutputStream(), 1, 1, ignored, Events.NONE));
    }

    private Summary finish(long dropped, @Nullable Long allocatedBytes, @Nullable Audit audit) {
        Clock.await(linked ? 1 : 0, exchange::isEndSeen);
        return session.finish(dropped, allocatedBytes, audit);
    }

    /** Starts a fault at the next tick, and records which tick that was, so that the run can be repeated. */
    private synchronized void inject(FaultSpec spec) {
        if (spec.target() != FaultSpec.Target.CONTROLLER && scenario.bench().kind() == BenchSpec.Kind.DRIVES) {
            throw new BadInputException(
                    "a drive on a wire cannot be faulted from here; type the fault into windrig bench");
        }
        Fault fault = faults.inject(spec);
        Clock.await(
                Integer.MAX_VALUE, () -> fault.startTick() >= 0 || exchange.read(new Measurement()) == RunState.ENDED);
        if (fault.startTick() >= 0) {
            double startS = Units.tidyS(fault.startTick() * scenario.stepS());
            actions.add(spec.startingAt(startS));
            session.folder.writeActions(actions);
            session.events.log("action", Words.spelling(spec.kind()) + " from " + Words.number(startS, 9) + " s");
        }
    }
}
