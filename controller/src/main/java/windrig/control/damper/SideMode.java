package windrig.control.damper;

import windrig.config.ControllerSpec;
import windrig.config.TurbineSpec;
import windrig.config.math.Portable;
import windrig.control.Measurement;
import windrig.control.estimate.BandPass;
import windrig.control.estimate.LowPass;
import windrig.control.estimate.TowerTracker;
import windrig.control.supervision.Liveness;
import windrig.control.supervision.Timer;

/** What the side-side accelerometer tells: the mode's frequency and motion, and whether it can be believed. */
public final class SideMode {
    /** A wider filter would keep its phase better, but take long to forget a step in the bias. */
    static final double FILTER_WIDTH = 2.5;

    /** The tracker puts any damping beyond this down to the damper. Were it more than the tower's, a sound one would seem reversed. */
    private static final double LEAST_DAMPING_RATIO = 0.002;

    private static final double SURE_STANDARD_ERRORS = 4;
    /** The configured frequency is trusted once the tracker has had this long to find a better one. */
    private static final double LEARNING_PERIODS = 8;

    final BandPass motion = new BandPass(FILTER_WIDTH);

    private final TowerTracker tracker;
    private final Liveness sensor;
    private final LowPass frequency;
    private final LowPass tracked;
    private final LowPass trust;
    private final Timer learning;
    private double estimateRadS;
    private boolean dead;

    public SideMode(TurbineSpec turbine, ControllerSpec spec) {
        estimateRadS = spec.towerFrequencyRadS();
        double periodS = Portable.TURN_RAD / estimateRadS;
        tracker = new TowerTracker(estimateRadS, spec.towerHarmonic(), turbine.ratedTorqueNm(), LEAST_DAMPING_RATIO);
        sensor = new Liveness(periodS / 2);
        // A jump in any of these would kick the tower.
        frequency = new LowPass(periodS / 2);
        tracked = new LowPass(2 * periodS);
        trust = new LowPass(periodS);
        learning = new Timer(LEARNING_PERIODS * periodS);
    }

    public void observe(Measurement in, boolean hasAzimuth, double elapsedS) {
        dead = sensor.isDead(in.towerAccelerationMS2, elapsedS);
        if (!dead && hasAzimuth && Double.isFinite(in.towerAccelerationMS2)) {
            estimateRadS = tracker.update(in, elapsedS);
        }
        tracked.step(tracker.hasEstimate() ? 1 : 0, elapsedS);
        trust.step(learning.hasHeld(true, elapsedS) || tracker.hasEstimate() ? 1 : 0, elapsedS);
        motion.step(sensor.reading(), frequency.step(estimateRadS, elapsedS), elapsedS);
    }

    public double frequencyRadS() {
        return frequency.value();
    }

    /** Rises from 0 to 1 once there is reason to act on that frequency. */
    public double trust() {
        return trust.value();
    }

    /** Rises from 0 to 1 once it has been measured. */
    double tracked() {
        return tracked.value();
    }

    boolean isDead() {
        return dead;
    }

    boolean isSurelyReversed() {
        return tracker.torqueEvidence() < -SURE_STANDARD_ERRORS;
    }

    boolean isSurelyRight() {
        return tracker.torqueEvidence() > SURE_STANDARD_ERRORS;
    }
}
