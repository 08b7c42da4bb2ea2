package windrig.rig.safety;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import windrig.config.BenchSpec;
import windrig.config.Scenario;
import windrig.config.math.Portable;
import windrig.rig.drive.DriveState;
import windrig.rig.event.Cause;
import windrig.rig.event.TripLatch;

/**
 * Starts, watches and stops the bench, one tick at a time, with no clock of its own. It is no safety system.
 *
 * <p>Every stop goes in one order: generator torque to zero at once; the motor's reference detached from the model;
 * that reference ramped down; both drives disabled. A supervisor arms once: after a stop, nothing starts it again.
 */
public final class Supervisor {
    public enum State {
        IDLE,
        ARMED,
        RAMPING_UP,
        RUNNING,
        STOPPING,
        TRIPPED
    }

    private static final double ARMING_S = 5;
    private static final double SETTLE_S = 0.5;
    private static final double TRACKING_S = 0.1;
    private static final double STANDSTILL_WAIT_S = 1;
    private static final double CONFIRM_S = 1;

    private final BenchSpec bench;
    private final double stepS;
    private final double rampRpm;
    private final TripLatch trips;

    /** The motor, then the generator unless the controller has it. */
    private final WatchedDrive[] drives;

    private final Starter[] starters;
    private volatile State state = State.IDLE;
    private boolean spent;
    private double inStateS;
    private double referenceRpm;
    private double offTrackS;
    private double waitedS;
    private double disabledS = -1;

    public Supervisor(Scenario scenario, List<WatchedDrive> motorThenGenerator, TripLatch trips) {
        bench = scenario.bench();
        stepS = scenario.stepS();
        rampRpm = bench.ratedSpeedRpm() / bench.rampS() * stepS;
        this.trips = trips;
        drives = motorThenGenerator.toArray(WatchedDrive[]::new);
        starters = motorThenGenerator.stream()
                .map(drive -> new Starter(drive, scenario.stepS()))
                .toArray(Starter[]::new);
    }

    public void arm() {
        if (!spent && !trips.isTripped()) {
            enter(State.ARMED);
        }
        spent = true;
    }

    /** An orderly stop. Tripping the latch does the same. */
    public void stop() {
        spent = true;
        if (state == State.ARMED || state == State.RAMPING_UP || state == State.RUNNING) {
            enter(State.STOPPING);
        }
    }

    public State state() {
        return state;
    }

    /** Whether there is nothing more to send. */
    public boolean isAtRest() {
        return state == State.IDLE || state == State.TRIPPED;
    }

    /** One tick, given what the model would have the shaft do. */
    public void cycle(double speedRpm, double brakingNm) {
        if (isAtRest()) {
            return;
        }
        for (WatchedDrive drive : drives) {
            drive.poll();
        }
        if (state == State.RAMPING_UP || state == State.RUNNING) {
            watch(speedRpm);
        }
        if (trips.isTripped()) {
            stop();
        }
        switch (state) {
            case ARMED -> start();
            case RAMPING_UP -> rampUp(speedRpm, brakingNm);
            case RUNNING -> send(speedRpm, brakingNm, false);
            default -> rampDown();
        }
        inStateS += stepS;
    }

    private void watch(double speedRpm) {
        boolean offTrack = false;
        for (WatchedDrive drive : drives) {
            Cause cause = drive.fault();
            if (cause != null) {
                trips.trip(cause, drive.particulars(cause));
            }
            offTrack |= isOffTrack(drive);
        }
        offTrackS = offTrack ? offTrackS + stepS : 0;
        if (offTrackS > TRACKING_S) {
            trips.trip(Cause.SPEED_TRACKING, "");
        }
        if (!(speedRpm <= bench.safety().maxSpeedRpm())) {
            trips.trip(Cause.OVERSPEED, "the model asked for it");
        }
    }

    private void start() {
        // A shaft that still coasts is picked up where it is.
        referenceRpm = Portable.clamp(drives[0].speedRpm(), 0, bench.ratedSpeedRpm());
        boolean running = true;
        for (int i = 0; i < drives.length; i++) {
            WatchedDrive drive = drives[i];
            boolean ready = starters[i].step(i == 0 ? referenceRpm : 0);
            running &= ready;
            Cause motion = drive.motionFault();
            if (motion != null || (!ready && inStateS > ARMING_S)) {
                trips.trip(
                        motion != null
                                ? motion
                                : drive.isHeard()
                                        ? Cause.DRIVE_NOT_READY
                                        : requireNonNullElse(drive.fault(), Cause.STALE_SIGNAL),
                        drive.side.key);
            }
        }
        if (running) {
            enter(State.RAMPING_UP);
        }
    }

    // The load grows with speed squared, so that the run starts without a step.
    private void rampUp(double speedRpm, double brakingNm) {
        double next = Portable.approach(referenceRpm, speedRpm, rampRpm);
        double share = speedRpm > 0 ? Math.min(1, next / speedRpm) : 0;
        send(next, share * share * brakingNm, false);
        waitedS = next == speedRpm ? waitedS + stepS : 0;
        if (waitedS >= SETTLE_S) {
            enter(State.RUNNING);
        }
    }

    private void send(double speedRpm, double brakingNm, boolean urgent) {
        referenceRpm = Math.max(0, speedRpm);
        if (drives.length > 1) {
            WatchedDrive generator = drives[1];
            generator.demand(
                    wordWhileRunning(generator),
                    0,
                    faded(bench, brakingNm, Math.min(generator.speedRpm(), drives[0].speedRpm())),
                    urgent);
        }
        drives[0].demand(wordWhileRunning(drives[0]), referenceRpm, 0, urgent);
    }

    /** Braking fades out between 5 and 2 % of rated speed, or it would drive the shaft backwards. */
    public static double faded(BenchSpec bench, double brakingNm, double speedRpm) {
        double share = Portable.clamp((speedRpm / bench.ratedSpeedRpm() - 0.02) / 0.03, 0, 1);
        return brakingNm > 0 ? share * Math.min(brakingNm, bench.safety().maxTorqueNm()) : 0;
    }

    /** A drive that has dropped out is never sequenced back in. */
    public static int wordWhileRunning(WatchedDrive drive) {
        return drive.state() == DriveState.ENABLED
                ? drive.profile.towardsRunning(DriveState.ENABLED)
                : drive.profile.offWord();
    }

    private void rampDown() {
        WatchedDrive motor = drives[0];
        boolean first = inStateS == 0;
        waitedS += referenceRpm == 0 ? stepS : 0;
        boolean standing = referenceRpm == 0
                && (Math.abs(motor.speedRpm()) < bench.safety().reverseSpeedRpm() || waitedS > STANDSTILL_WAIT_S);
        if (disabledS < 0 && isSteerable() && !standing) {
            send(referenceRpm - rampRpm, 0, first);
            return;
        }
        boolean confirmed = disabledS > 0;
        for (int i = drives.length - 1; i >= 0; i--) {
            drives[i].demand(drives[i].profile.offWord(), 0, 0, disabledS < 0);
            confirmed &= drives[i].isHeard() && drives[i].state() != DriveState.ENABLED;
        }
        disabledS = Math.max(0, disabledS) + stepS;
        if (!confirmed && disabledS > CONFIRM_S) {
            trips.trip(Cause.STOP_UNCONFIRMED, "");
        }
        if (confirmed || disabledS > CONFIRM_S) {
            enter(trips.isTripped() ? State.TRIPPED : State.IDLE);
        }
    }

    // A shaft that cannot be trusted to ramp coasts instead. What caused the trip gets a moment to pass, unless it was
    // a reversal.
    private boolean isSteerable() {
        boolean steerable = drives[0].isHeard() && drives[0].state() == DriveState.ENABLED;
        for (WatchedDrive drive : drives) {
            if (drive.isHeard()) {
                Cause cause = drive.state() == DriveState.FAULT ? Cause.DRIVE_FAULT : drive.motionFault();
                if (cause != null) {
                    trips.trip(cause, drive.particulars(cause));
                }
                boolean astray = cause == Cause.OVERSPEED || isOffTrack(drive) || drive.isOverloaded();
                steerable &= cause != Cause.REVERSAL && !(astray && inStateS >= SETTLE_S);
            }
        }
        return steerable;
    }

    private boolean isOffTrack(WatchedDrive drive) {
        return Math.abs(drive.speedRpm() - referenceRpm) > bench.safety().trackingErrorRpm();
    }

    private void enter(State next) {
        state = next;
        inStateS = 0;
        waitedS = 0;
    }
}
