package windrig.control.law;

import org.jspecify.annotations.Nullable;
import windrig.config.ControllerSpec;
import windrig.config.rotor.Rotor;
import windrig.control.Command;
import windrig.control.Measurement;
import windrig.control.estimate.SecondOrder;
import windrig.control.estimate.TowerTracker;
import windrig.control.qlpv.DemodulatedTower;
import windrig.control.qlpv.Lineariser;
import windrig.control.qlpv.QlpvMpc;

/** Runs the MPC once a second, and at every sample its tower copy, the tracker and the damper. */
final class MpcLaw implements OffsetLaw {
    private static final double RETUNE_SHARE = 5e-4;
    private static final double[] NO_PREDICTION = {};

    private final DemodulatedTower tower;
    private final QlpvMpc mpc;
    private final @Nullable TowerTracker tracker;
    private final double damperNmSM;
    private final SecondOrder velocityFilter = new SecondOrder();
    private double nextSolveS = Double.NEGATIVE_INFINITY;
    private double heldNm;

    MpcLaw(Rotor rotor, ControllerSpec spec) {
        tower = DemodulatedTower.of(spec);
        mpc = new QlpvMpc(rotor, spec, tower);
        tracker = spec.trackTower()
                ? new TowerTracker(
                        spec.towerFrequencyRadS(),
                        spec.towerHarmonic(),
                        rotor.spec().ratedTorqueNm())
                : null;
        damperNmSM = spec.damperNmSM();
    }

    @Override
    public double offsetNm(Measurement in, double elapsedS, boolean active, Command out) {
        if (elapsedS == 0) {
            tower.settle(in.rotorSpeedRadS);
        } else {
            tower.advance(in.rotorSpeedRadS, elapsedS);
        }
        double trackedRadS = tracker == null ? tower.frequencyRadS() : tracker.update(in, elapsedS);
        if (Math.abs(trackedRadS - tower.frequencyRadS()) > RETUNE_SHARE * trackedRadS) {
            tower.retune(trackedRadS);
        }
        // The margin covers rounding in the sample's time.
        double nowS = in.timeS + 1e-6;
        if (!active) {
            mpc.reset();
            heldNm = 0;
        } else if (nowS >= nextSolveS) {
            heldNm = mpc.offsetNm(tower.state(), out.windEstimateMS, out.torqueNm);
            nextSolveS = (Math.floor(nowS / Lineariser.STEP_S) + 1) * Lineariser.STEP_S;
        }
        out.towerFrequencyRadS = tower.frequencyRadS();
        out.fallbacks = mpc.fallbacks();
        out.predictedSpeedsRadS = active ? mpc.scheduleRadS() : NO_PREDICTION;
        return damperNmSM == 0 ? heldNm : heldNm - damperNmSM * velocityMS(in, elapsedS);
    }

    // 2ωn/(s + ωn)² integrates exactly at ωn, and does not drift.
    private double velocityMS(Measurement in, double elapsedS) {
        double frequency = tower.frequencyRadS();
        velocityFilter.step(in.towerAccelerationMS2, 2 * frequency, frequency * frequency, elapsedS);
        return 2 * frequency * velocityFilter.value();
    }
}
