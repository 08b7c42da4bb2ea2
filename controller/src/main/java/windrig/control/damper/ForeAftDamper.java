package windrig.control.damper;

import windrig.config.ControllerSpec;
import windrig.config.math.Portable;
import windrig.control.estimate.BandPass;
import windrig.control.supervision.Alert;
import windrig.control.supervision.Alerts;
import windrig.control.supervision.Liveness;

/** Pitch that sheds thrust while the tower top moves downwind, and adds it while the top comes back. */
public final class ForeAftDamper {
    private static final double LIMIT_RAD = Math.toRadians(1.5);
    /** A part with the displacement, which the speed loop undoes less than it does the part with the velocity. */
    private static final double DISPLACEMENT_SHARE = 0.7;

    private static final double USUAL_OF_LIMIT = 1.3;
    private static final double PATIENCE_PERIODS = 2;

    private final double gain;
    private final Alerts alerts;
    private final Liveness sensor;
    private final GrowthWatch watch;
    // The wide filter keeps its phase when the frequency is off. The narrow one keeps the blades' passing out of the
    // size.
    private final BandPass motion = new BandPass(5);
    private final BandPass swing = new BandPass(1);

    public ForeAftDamper(ControllerSpec spec, Alerts alerts) {
        this.alerts = alerts;
        gain = spec.foreAftDamping();
        sensor = new Liveness(Math.PI / spec.towerFrequencyRadS());
        watch = new GrowthWatch(spec.towerFrequencyRadS(), PATIENCE_PERIODS);
    }

    /**
     * What to add to the pitch.
     *
     * @param pitchPerWindRadSM the pitch that takes off as much thrust as 1 m/s less wind does
     * @param atWork whether the answer is used in full, so that the damper can be judged
     */
    public double pitchRad(
            double accelerationMS2, double frequencyRadS, double pitchPerWindRadSM, boolean atWork, double elapsedS) {
        boolean dead = alerts.raiseIf(sensor.isDead(accelerationMS2, elapsedS), Alert.FORE_AFT_SENSOR);
        motion.step(sensor.reading(), frequencyRadS, elapsedS);
        swing.step(sensor.reading(), frequencyRadS, elapsedS);
        double scale = gain * pitchPerWindRadSM / frequencyRadS;
        double ofLimit = scale * swing.amplitude() / LIMIT_RAD;
        boolean feeds =
                alerts.raiseIf(watch.feeds(atWork ? ofLimit / USUAL_OF_LIMIT : 0, elapsedS), Alert.FORE_AFT_FEEDS);
        double wantedRad = scale * (motion.lagging() - DISPLACEMENT_SHARE * motion.inPhase()) / Math.max(1, ofLimit);
        return dead || feeds ? 0 : Portable.clamp(wantedRad, -2 * LIMIT_RAD, 2 * LIMIT_RAD);
    }
}
