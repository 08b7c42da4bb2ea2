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
    private double sinceTurnS;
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
        boolean stood = azimuthStands;
        boolean frozen = sensor.isDead(in.rotorSpeedRadS, elapsedS);
        boolean missing = !Double.isFinite(in.rotorSpeedRadS);
        double readRadS = sensor.reading();
        azimuthStands = azimuth.isDead(in.azimuthRad, elapsedS);
        boolean turning = Math.abs(readRadS) > TURNING_SHARE_OF_RATED * ratedRadS;
        lost = blind.hasHeld(azimuthStands && frozen && turning, elapsedS) || (azimuthStands && missing);
        alerts.raiseIf(azimuthStands && turning && !doubted, Alert.NO_AZIMUTH);

        sinceTurnS += elapsedS;
        if (elapsedS == 0 || stood) {
            // There is nothing to compare with. An azimuth that stood tells nothing by the jump with which it comes
            // back.
            azimuthRate.step(frozen && doubted ? 0 : readRadS, sinceTurnS);
            difference.step(0, sinceTurnS);
            sinceTurnS = 0;
        } else if (azimuth.reading() != azimuthBeforeRad) {
            compare(azimuth.reading() - azimuthBeforeRad, frozen, missing);
            sinceTurnS = 0;
        }
        return doubted ? azimuthRate.value() : readRadS;
    }

    private void compare(double changeRad, boolean frozen, boolean missing) {
        // Of all the angles that end there, the one nearest to what the speed so far would have turned.
        double wholeTurns = Math.rint((azimuthRate.value() * sinceTurnS - changeRad) / Portable.TURN_RAD);
        double rateRadS = (changeRad + wholeTurns * Portable.TURN_RAD) / sinceTurnS;
        azimuthRate.step(rateRadS, sinceTurnS);
        double off = Math.abs(difference.step(sensor.reading() - rateRadS, sinceTurnS)) / ratedRadS;
        boolean wrong = missing || off > (frozen ? FROZEN_TOLERANCE : TOLERANCE);
        boolean mended = agreed.hasHeld(!wrong && !frozen && off < TOLERANCE / 2, sinceTurnS);
        doubted = alerts.raiseIf(wrong, Alert.SPEED_SENSOR) || (doubted && !mended);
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
