package windrig.control.supervision;

import windrig.config.TurbineSpec;
import windrig.control.Command;
import windrig.control.Measurement;

/** Finds the faults that a turbine must stop for: overspeed, no speed at all, and a pitch drive or generator that does not obey. */
public final class Protection {
    private static final double TRIP_SHARE_OF_RATED = 1.25;
    private static final double TORQUE_TOLERANCE_OF_RATED = 0.2;
    private static final double PITCH_TOLERANCE_RAD = Math.toRadians(2);
    /** How far behind its command a sound actuator may be, beside its own lag. */
    private static final double DELAY_S = 0.5;
    /** The turbine stays down this long after the last sign of a fault. */
    private static final double PAUSE_S = 60;

    private final TurbineSpec spec;
    private final Alerts alerts;
    private final Timer pitchAstray = new Timer(1);
    private final Timer torqueAstray;
    private boolean braking;
    private double downUntilS = Double.NEGATIVE_INFINITY;

    public Protection(TurbineSpec spec, double periodS, Alerts alerts) {
        this.spec = spec;
        this.alerts = alerts;
        torqueAstray = new Timer(0.2 + periodS);
    }

    /** Judges this sample against the last commands. */
    public boolean mustStop(Measurement in, SpeedCheck speed, double speedRadS, Command last, double elapsedS) {
        double pitchToleranceRad = PITCH_TOLERANCE_RAD + spec.maxPitchRateRadS() * (spec.pitchLagS() + DELAY_S);
        boolean pitchFollows = Math.abs(in.pitchRad - last.pitchRad) < pitchToleranceRad;
        boolean torqueFollows =
                Math.abs(in.generatorTorqueNm - last.torqueNm) < TORQUE_TOLERANCE_OF_RATED * spec.ratedTorqueNm();
        boolean fault = alerts.raiseIf(speed.isLost(), Alert.NO_SPEED);
        fault |= alerts.raiseIf(speedRadS > TRIP_SHARE_OF_RATED * spec.ratedSpeedRadS(), Alert.OVERSPEED);
        boolean stuck = alerts.raiseIf(pitchAstray.hasHeld(!pitchFollows, elapsedS), Alert.PITCH);
        fault |= stuck;
        fault |= alerts.raiseIf(torqueAstray.hasHeld(!torqueFollows, elapsedS), Alert.TORQUE);
        downUntilS = fault ? in.timeS + PAUSE_S : downUntilS;
        boolean down = in.timeS < downUntilS;
        braking = down && (braking || alerts.raiseIf(stuck && in.pitchRad < last.pitchRad, Alert.BRAKE));
        return down;
    }

    /** Whether the blades cannot slow the rotor, so that the brake must. */
    public boolean mustBrake() {
        return braking;
    }
}
