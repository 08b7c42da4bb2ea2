package windrig.control.supervision;

import windrig.config.math.Portable;
import windrig.control.Measurement;
import windrig.control.estimate.LowPass;

/** Checks the speed sensor against the turning of the azimuth, which stands in while the two disagree. */
public final class SpeedCheck {
    // Both are shares of rated speed. A sensor that still moves may be right, with a nacelle that rolls under it.
    private static final double TOLERANCE = 0.06;
    private static final double FROZEN_TOLERANCE = 0.015;
    private static final double TURNING_SHARE_OF_RATED = 0.05;

    private final double ratedRadS;
    private final Alerts alerts;
    private final Liveness sensor = new Liveness(1);
    private final Liveness azimuth = new Liveness(0.3);
    private final LowPass azimuthRate = new LowPass(0.1);
    private final LowPass difference = new LowPass(0.5);
    private final Timer agreed = new Timer(10);
    private final Timer blind = new Timer(5);
    private boolean doubted;
    private boolean lost;
    private boolean azimuthStands;

    public SpeedCheck(double ratedRadS, Alerts alerts) {
        this.ratedRadS = ratedRadS;
        this.alerts = alerts;
    }

    /** The speed to go by. */
    public double speedRadS(Measurement in, double elapsedS) {
        double azimuthBeforeRad = azimuth.reading();
        boolean frozen = sensor.isDead(in.rotorSpeedRadS, elapsedS);
        boolean missing = !Double.isFinite(in.rotorSpeedRadS);
        double readRadS = sensor.reading();
        azimuthStands = azimuth.isDead(in.azimuthRad, elapsedS);
        boolean turning = Math.abs(readRadS) > TURNING_SHARE_OF_RATED * ratedRadS;
        lost = blind.hasHeld(azimuthStands && frozen && turning, elapsedS) || (azimuthStands && missing);
        double turnedRad = azimuth.reading() - azimuthBeforeRad;
        // Of all the angles that end there, the one nearest to what the speed so far would have turned.
        turnedRad -= Portable.TURN_RAD
                * Math.rint((turnedRad - (elapsedS == 0 ? 0 : azimuthRate.value() * elapsedS)) / Portable.TURN_RAD);
        if (elapsedS == 0 || (turnedRad == 0 && turning && !doubted)) {
            alerts.raiseIf(azimuthStands, Alert.NO_AZIMUTH);
            azimuthRate.step(readRadS, elapsedS);
            difference.step(0, elapsedS);
            return readRadS;
        }
        azimuthRate.step(turnedRad / elapsedS, elapsedS);
        double off = Math.abs(difference.step(readRadS - turnedRad / elapsedS, elapsedS)) / ratedRadS;
        boolean wrong = missing || off > (frozen ? FROZEN_TOLERANCE : TOLERANCE);
        boolean mended = agreed.hasHeld(!wrong && !frozen && off < TOLERANCE / 2, elapsedS);
        doubted = alerts.raiseIf(wrong, Alert.SPEED_SENSOR) || (doubted && !mended);
        return doubted ? azimuthRate.value() : readRadS;
    }

    /** Whether nothing tells of the speed. */
    public boolean isLost() {
        return lost;
    }

    public double azimuthRad() {
        return azimuth.reading();
    }

    public boolean hasAzimuth() {
        return !azimuthStands;
    }
}
