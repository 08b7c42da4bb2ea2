package windrig.rig.bench;

import java.util.Map;
import windrig.config.Scenario;
import windrig.config.rotor.Rotor;
import windrig.config.rotor.TorqueSchedule;
import windrig.control.Command;
import windrig.control.Controller;
import windrig.control.Measurement;
import windrig.rig.drive.DriveState;
import windrig.rig.drive.Profile;
import windrig.rig.drive.Side;
import windrig.rig.event.CannotRunException;
import windrig.rig.event.Cause;
import windrig.rig.event.Events;
import windrig.rig.event.TripLatch;
import windrig.rig.os.Clock;
import windrig.rig.os.RealTime;
import windrig.rig.safety.Starter;
import windrig.rig.safety.Supervisor;
import windrig.rig.safety.WatchedDrive;

/**
 * The controller process wired straight to the generator drive, as on a real turbine. Speed and torque come from that
 * drive and the command goes to it; the rig's link still gives the beat and takes the pitch. A thread of its own keeps
 * the drive fed, and takes the torque off if the commands stop. Nothing here starts the drive twice.
 */
public final class GeneratorMaster implements Controller {
    private static final double START_S = 5;
    private static final double CONFIRM_S = 1;

    private final Scenario scenario;
    private final Controller controller;
    private final DrivePair pair;
    private final WatchedDrive drive;
    private final Scaling scaling;
    private final TorqueSchedule schedule;
    private final TripLatch trips;
    private final Thread thread;
    private volatile double speedRadS;
    private volatile double torqueNm;
    private volatile double commandNm = Double.NaN;
    private volatile long commandedNs;
    private volatile boolean enabled;
    private volatile boolean closed;

    public GeneratorMaster(Scenario scenario, Controller controller, String address, TripLatch trips, Events events) {
        this.scenario = scenario;
        this.controller = controller;
        this.trips = trips;
        scaling = Scaling.of(scenario);
        schedule = new TorqueSchedule(new Rotor(scenario.turbine()));
        pair = DrivePair.wired(scenario, Map.of(Side.GENERATOR, address), events);
        drive = pair.drives().get(0);
        thread = RealTime.linkThreads(scenario.run(), "generator-master").newThread(this::feed);
        thread.start();
        if (!Clock.await(START_S, () -> enabled)) {
            close();
            throw new CannotRunException("the generator drive at " + address
                    + " did not reach its running state; check its profile, faults and control source");
        }
    }

    @Override
    public void step(Measurement in, Command out) {
        if (trips.isTripped()) {
            throw new IllegalStateException(trips.message());
        }
        in.rotorSpeedRadS = speedRadS;
        in.generatorTorqueNm = torqueNm;
        controller.step(in, out);
        if (!Double.isFinite(out.torqueNm)) {
            trips.trip(Cause.COMMAND_NOT_FINITE, "");
        }
        commandedNs = System.nanoTime();
        commandNm = out.torqueNm;
    }

    private void feed() {
        var starter = new Starter(drive, scenario.stepS());
        long dueNs = System.nanoTime();
        try {
            while (!closed && !trips.isTripped()) {
                drive.poll();
                if (enabled) {
                    follow();
                } else {
                    enabled = starter.step(0);
                }
                dueNs = pace(dueNs);
            }
        } finally {
            int offWord = Profile.of(scenario.bench().generator()).offWord();
            for (long tick = 0;
                    tick < scenario.ticks(CONFIRM_S) && (tick < 2 || drive.state() == DriveState.ENABLED);
                    tick++) {
                drive.demand(offWord, 0, 0, true);
                dueNs = pace(dueNs);
                drive.poll();
            }
        }
    }

    private long pace(long dueNs) {
        long nextNs = Math.max(dueNs + Clock.ns(scenario.stepS()), System.nanoTime());
        Clock.SYSTEM.sleepUntil(nextNs, 0);
        return nextNs;
    }

    private void follow() {
        speedRadS = drive.speedRpm() / scaling.rpmPerRadS();
        torqueNm = drive.torqueNm() / scaling.benchNmPerNm();
        double wantedNm = commandNm;
        Cause cause = drive.fault();
        if (cause != null) {
            trips.trip(cause, drive.particulars(cause));
        } else if (Double.isNaN(wantedNm)) {
            // Until the run starts the generator follows the plain schedule, so that it starts without a step.
            wantedNm = schedule.torqueNm(speedRadS);
        } else if (System.nanoTime() - commandedNs
                > Clock.ns(scenario.controller().watchdogS())) {
            trips.trip(Cause.WATCHDOG, "the rig went quiet");
        }
        if (!trips.isTripped()) {
            double brakingNm = Math.min(wantedNm, scenario.turbine().maxTorqueNm()) * scaling.benchNmPerNm();
            drive.demand(
                    Supervisor.wordWhileRunning(drive),
                    0,
                    Supervisor.faded(scenario.bench(), brakingNm, drive.speedRpm()),
                    false);
        }
    }

    @Override
    public void close() {
        closed = true;
        RealTime.join(thread, 2 * CONFIRM_S);
        pair.close();
        controller.close();
    }
}
