package windrig.rig.safety;

import org.jspecify.annotations.Nullable;
import windrig.config.BenchSpec;
import windrig.config.Scenario;
import windrig.rig.drive.Channel;
import windrig.rig.drive.Drive;
import windrig.rig.drive.DrivePort;
import windrig.rig.drive.DriveState;
import windrig.rig.drive.Profile;
import windrig.rig.drive.Side;
import windrig.rig.event.Cause;

/** One drive's newest readings, turned to the shaft's forward direction, and the limits that they must keep. Time is counted in ticks. */
public final class WatchedDrive {
    private static final int STUCK_READINGS = 8;
    private static final double CLEAR_SHARE_OF_RATED = 0.05;

    final Side side;
    final Profile profile;

    private final DrivePort port;
    private final BenchSpec.Safety safety;
    private final BenchSpec.Calibration calibration;
    private final long staleTicks;
    private final long stuckTicks;
    private final int busTicks;
    private final double clearTorqueNm;
    private final String faultParticulars;
    private final double[] signals = Channel.blank();

    private double direction;
    private boolean directionKnown = true;
    private boolean calibrating;
    private double askedBrakingNm;
    private long opposedTicks;
    private DriveState state = DriveState.NOT_READY;
    private boolean heard;
    private boolean badQuality;
    private long silentTicks;
    private long sameTicks;
    private int sameReadings;
    private int ticksSinceSend = Integer.MAX_VALUE - 1;

    public WatchedDrive(Scenario scenario, Side side, DrivePort port) {
        BenchSpec bench = scenario.bench();
        this.side = side;
        this.port = port;
        profile = Profile.of(side.of(bench));
        safety = bench.safety();
        calibration = bench.calibration();
        staleTicks = Math.max(1, scenario.ticks(safety.staleS()));
        // An emulator without noise holds the very same speed for as long as the wind does.
        boolean noiseless = !side.of(bench).named() && bench.emulator().speedNoiseRpm() == 0;
        stuckTicks = safety.stuckS() == 0 || noiseless ? Long.MAX_VALUE : scenario.ticks(safety.stuckS());
        busTicks = scenario.busPeriodTicks();
        clearTorqueNm = CLEAR_SHARE_OF_RATED * bench.ratedTorqueNm();
        faultParticulars =
                "seen first in the " + side.key + "; a cross-trip faults both, so ask the drives which began it";
        direction = side == Side.GENERATOR && calibration.generatorReversed() ? -1 : 1;
    }

    /** For calibration: until {@link #learnDirection}, the drive may count either way. Its torque always may. */
    public void forgetDirection() {
        calibrating = true;
        directionKnown = false;
    }

    /** With the shaft turning forwards; says whether this drive counts backwards. */
    public boolean learnDirection() {
        direction = Math.signum(Channel.SPEED.in(signals));
        directionKnown = true;
        return direction < 0;
    }

    public void poll() {
        double before = Channel.SPEED.in(signals);
        Drive.Result result = port.receive(signals);
        silentTicks++;
        sameTicks++;
        badQuality = result == Drive.Result.NO_REPLY ? badQuality : result == Drive.Result.BAD_QUALITY;
        if (result == Drive.Result.GOOD) {
            heard = true;
            silentTicks = 0;
            state = profile.state((int) Channel.STATUS_WORD.in(signals));
            boolean same = Channel.SPEED.in(signals) == before && Math.abs(before) > safety.reverseSpeedRpm();
            sameTicks = same ? sameTicks : 0;
            sameReadings = same ? sameReadings + 1 : 0;
        }
        boolean opposed = !calibrating && askedBrakingNm > clearTorqueNm && torqueNm() < -clearTorqueNm;
        opposedTicks = opposed ? opposedTicks + 1 : 0;
    }

    /** Goes out at the bus rate, or at once if it changes the control word or is urgent. Braking torque is positive. */
    public void demand(int controlWord, double speedRpm, double brakingNm, boolean urgent) {
        if (++ticksSinceSend >= busTicks || urgent || controlWord != Channel.CONTROL_WORD.in(signals)) {
            ticksSinceSend = 0;
            askedBrakingNm = brakingNm;
            Channel.CONTROL_WORD.set(signals, controlWord);
            Channel.SPEED_REFERENCE.set(signals, direction * speedRpm);
            Channel.TORQUE_REFERENCE.set(signals, -direction * brakingNm);
            port.send(signals);
        }
    }

    /** What is wrong with a drive that should be running, or null. */
    public @Nullable Cause fault() {
        if (badQuality || isStale()) {
            return badQuality ? Cause.BAD_QUALITY : Cause.STALE_SIGNAL;
        }
        Cause motion = motionFault();
        if (motion != null || state != DriveState.ENABLED) {
            return motion != null ? motion : Cause.DRIVE_FAULT;
        }
        if (isOverloaded()) {
            return Cause.OVERTORQUE;
        }
        if (opposedTicks >= staleTicks) {
            return Cause.TORQUE_SIGN;
        }
        return sameTicks >= stuckTicks && sameReadings >= STUCK_READINGS && silentTicks == 0
                ? Cause.STUCK_SIGNAL
                : null;
    }

    /** What to say of this drive in a trip. */
    public String particulars(Cause cause) {
        return cause == Cause.DRIVE_FAULT ? faultParticulars : side.key;
    }

    @Nullable
    Cause motionFault() {
        return speedRpm() > safety.maxSpeedRpm()
                ? Cause.OVERSPEED
                : speedRpm() < -safety.reverseSpeedRpm() ? Cause.REVERSAL : null;
    }

    boolean isOverloaded() {
        return Math.abs(Channel.TORQUE.in(signals)) > safety.maxTorqueNm();
    }

    private boolean isStale() {
        return silentTicks >= staleTicks;
    }

    /** Whether its readings are current and good. */
    public boolean isHeard() {
        return heard && !badQuality && !isStale();
    }

    public DriveState state() {
        return state;
    }

    public double speedRpm() {
        return directionKnown ? direction * Channel.SPEED.in(signals) : Math.abs(Channel.SPEED.in(signals));
    }

    /** The motor's driving torque, or the generator's braking torque less its offset. */
    public double torqueNm() {
        double reading = Channel.TORQUE.in(signals);
        return side == Side.MOTOR
                ? reading
                : (calibration.generatorTorqueInverted() ? direction : -direction) * reading
                        - calibration.generatorOffsetNm();
    }
}
