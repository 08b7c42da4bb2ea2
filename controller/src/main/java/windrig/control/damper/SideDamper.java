package windrig.control.damper;

import windrig.config.ControllerSpec;
import windrig.config.TurbineSpec;
import windrig.config.math.Portable;
import windrig.control.Measurement;
import windrig.control.estimate.BandPass;
import windrig.control.estimate.LowPass;
import windrig.control.supervision.Alert;
import windrig.control.supervision.Alerts;
import windrig.control.supervision.Timer;

/**
 * Generator torque against the tower's side-side motion. A part against the velocity damps the mode. A part against the
 * displacement moves its frequency away from the rotor's, which beside the resonance calms it more for the same torque.
 * Both fade with the gap, since far from the resonance they would wear the shaft for nothing.
 */
public final class SideDamper {
    /** The tower top's acceleration for each N m on the rotor's shaft, over R/J. It is 0.038 on the thin 5-MW, and 0.024 on the 15-MW. */
    private static final double RESPONSE = 0.03;

    private static final double MOST_OF_RATED = 0.25;
    private static final double MOST_OF_RATE = 0.5;

    // Widths are gaps. Until the frequency has been measured, the damping reaches further.
    private static final double DAMPING_WIDTH = 0.125;
    private static final double UNMEASURED_WIDTH = 0.245;
    private static final double FAR_SHARE = 0.06;
    private static final double DETUNING_EDGE = 0.02;
    private static final double DETUNING_WIDTH = 0.18;

    // As angles of the tower's motion.
    private static final double SLOW_FADE_RAD = 12;
    private static final double QUICK_FADE_RAD = 2;
    /** A damper that uses less of its limit does no harm, and stirs too little to be judged. */
    private static final double JUDGED_FROM_SHARE = 0.12;

    private final ControllerSpec spec;
    private final SideMode mode;
    private final Alerts alerts;
    private final double torquePerAcceleration;
    private final double mostNm;
    private final Demodulation demodulation;
    private final BandPass measuredTorque = new BandPass(SideMode.FILTER_WIDTH);
    private final LowPass work;
    private final Timer feeding;
    private double authority;
    private boolean reversed;
    private boolean feeds;

    public SideDamper(TurbineSpec turbine, ControllerSpec spec, SideMode mode, Alerts alerts) {
        this.spec = spec;
        this.mode = mode;
        this.alerts = alerts;
        torquePerAcceleration = turbine.inertiaKgM2() / (RESPONSE * turbine.radiusM() * turbine.torqueRatio());
        mostNm = Math.min(
                MOST_OF_RATED * turbine.ratedTorqueNm(),
                MOST_OF_RATE * turbine.maxTorqueRateNmS() / spec.towerFrequencyRadS());
        demodulation = new Demodulation(spec.sideDamping());
        double periodS = Portable.TURN_RAD / spec.towerFrequencyRadS();
        work = new LowPass(2 * periodS);
        feeding = new Timer(3 * periodS);
    }

    public boolean isOn() {
        return isWanted() && !(mode.isDead() || reversed || feeds);
    }

    private boolean isWanted() {
        return spec.sideDamping() + spec.detuning() + spec.demodulation() > 0;
    }

    /** What to add to the torque, which has this much room either way. */
    public double torqueNm(Measurement in, double gap, double roomNm, double elapsedS) {
        double towerRadS = mode.frequencyRadS();
        double width = UNMEASURED_WIDTH + mode.tracked() * (DAMPING_WIDTH - UNMEASURED_WIDTH);
        // A tower that swings widely is damped wherever the rotor is, with all the torque that there is.
        double fullNm = 2 * spec.sideDamping() * mode.motion.amplitude() * torquePerAcceleration;
        double wide = Portable.clamp(2 * fullNm / mostNm - 1, 0, 1);
        double need = Math.max(Gap.nearness(gap, width), wide);
        double damping = spec.sideDamping() * (FAR_SHARE + (1 - FAR_SHARE) * need);
        double detuning = -spec.detuning() * (1 - wide) * mode.trust() * Gap.side(gap, DETUNING_EDGE, DETUNING_WIDTH);
        // The force for each kg is −2ζ·ωn·x' − 2Δ·ωn²·x, and ωn²·x is minus the acceleration.
        double forceMS2 = 2 * (detuning * mode.motion.inPhase() - damping * mode.motion.lagging());
        if (spec.demodulation() > 0) {
            forceMS2 -= 2
                    * spec.demodulation()
                    * demodulation.step(
                            mode.motion.lagging(),
                            spec.towerHarmonic() * in.azimuthRad,
                            (1 + gap) * towerRadS,
                            towerRadS,
                            elapsedS);
        }
        double amplitudeNm = 2
                * Math.sqrt(detuning * detuning + damping * damping)
                * mode.motion.amplitude()
                * torquePerAcceleration;
        watch(in.generatorTorqueNm, amplitudeNm / mostNm, elapsedS);
        // Coming in at once would stir a quiet tower. One that already swings cannot wait.
        boolean gently = isOn() && amplitudeNm < mostNm / 2;
        authority = Portable.approach(
                authority, isOn() ? 1 : 0, elapsedS * towerRadS / (gently ? SLOW_FADE_RAD : QUICK_FADE_RAD));

        // The whole wave is scaled to the limit, since clipping it would shake the drive train.
        double limitNm = Math.min(mostNm, roomNm);
        double torqueNm = forceMS2 * torquePerAcceleration * (amplitudeNm > limitNm ? limitNm / amplitudeNm : 1);
        return authority * Portable.clamp(torqueNm, -limitNm, limitNm);
    }

    // A reversed sensor shows in how the tower answers to torque. A late torque shows in the work that it does on the
    // tower.
    private void watch(double measuredNm, double ofLimit, double elapsedS) {
        alerts.raiseIf(isWanted() && mode.isDead(), Alert.SIDE_SENSOR);
        reversed = reversed
                ? !mode.isSurelyRight()
                : alerts.raiseIf(ofLimit > JUDGED_FROM_SHARE && mode.isSurelyReversed(), Alert.SIDE_REVERSED);
        measuredTorque.step(measuredNm, mode.frequencyRadS(), elapsedS);
        boolean pushes =
                work.step(Portable.clamp(measuredTorque.inPhase(), -mostNm, mostNm) * mode.motion.lagging(), elapsedS)
                        > JUDGED_FROM_SHARE * mostNm * mode.motion.amplitude() / 2;
        feeds |= alerts.raiseIf(feeding.hasHeld(isOn() && ofLimit > 1 && pushes, elapsedS), Alert.SIDE_FEEDS);
    }
}
