package windrig.control.softtower;

import org.jspecify.annotations.Nullable;
import windrig.config.TurbineSpec;
import windrig.config.math.Portable;
import windrig.config.rotor.Rotor;
import windrig.control.Measurement;
import windrig.control.damper.ForeAftDamper;
import windrig.control.estimate.LowPass;
import windrig.control.supervision.Sequencer;

/**
 * Holds rated speed with a PI loop that is slower than the tower. A faster one answers to the wind that the tower's own
 * motion makes, and so drives it. Only a gust is met with more.
 */
final class PitchLoop {
    // Kp = k·ω·J/B and Ki = i·ω·Kp, with B = −∂τ/∂β. The pace ω is the tower's frequency, up to a share of rated speed.
    private static final double PROPORTIONAL = 0.45;
    private static final double INTEGRAL = 0.025;
    private static final double MOST_PACE_OF_RATED = 0.7;
    // The further out the blades are, the less the loop undamps the tower, so the gains may rise.
    private static final double RISE_PER_RAD = 3.5;
    private static final double RISE_ENDS_RAD = Math.toRadians(20);

    // Speed above this share of rated counts again, so many times over in each of the two terms.
    private static final double GUST_SHARE_OF_RATED = 1.08;
    private static final double GUST_PROPORTIONAL = 1.6;
    private static final double GUST_INTEGRAL = 2.6;
    // The loop looks ahead only when over this share of rated torque goes into speeding the rotor up.
    private static final double SURGE_SHARE_OF_RATED = 0.5;
    private static final double LOOK_AHEAD_S = 2;
    private static final double TREND_S = 0.7;

    /** Dropping the thrust at once would throw the tower forward, so a stop takes this share of the fastest pitch rate. */
    private static final double STOP_SHARE_OF_RATE = 0.2;

    private static final double SPEED_LAG_RAD = 0.15;
    private static final double DAMPER_FULL_FROM_RAD = Math.toRadians(2);

    private final TurbineSpec spec;
    private final Sensitivities rotor;
    private final Sequencer sequencer;
    private final @Nullable ForeAftDamper damper;
    private final double surgeRadS2;
    private final LowPass speed;
    private final LowPass pastSpeed = new LowPass(TREND_S);
    private final LowPass meanPitch = new LowPass(1);
    private double integratorRad;
    private double loopRad;
    private double commandRad;

    PitchLoop(Rotor model, @Nullable ForeAftDamper damper) {
        spec = model.spec();
        rotor = new Sensitivities(model);
        sequencer = new Sequencer(model);
        this.damper = damper;
        surgeRadS2 = SURGE_SHARE_OF_RATED * spec.torqueRatio() * spec.ratedTorqueNm() / spec.inertiaKgM2();
        speed = new LowPass(SPEED_LAG_RAD / spec.ratedSpeedRadS());
    }

    /** The pitch to command for this sample: the loop's, with the fore-aft damper's. */
    double commandRad(
            Measurement in, double foreAftMS2, double towerRadS, double windMS, boolean mustStop, double elapsedS) {
        stepLoop(in, towerRadS, windMS, mustStop, elapsedS);
        return dampedRad(foreAftMS2, towerRadS, elapsedS);
    }

    private void stepLoop(Measurement in, double towerRadS, double windMS, boolean mustStop, double elapsedS) {
        double speedRadS = speed.step(in.rotorSpeedRadS, elapsedS);
        if (elapsedS == 0) {
            loopRad = Math.max(in.pitchRad, spec.finePitchRad());
            integratorRad = loopRad;
            commandRad = loopRad;
            sequencer.begin(speedRadS, loopRad, windMS);
        }
        double meanRad = meanPitch.step(loopRad, elapsedS);
        double paceRadS = Math.min(towerRadS, MOST_PACE_OF_RATED * spec.ratedSpeedRadS());
        double gainS = PROPORTIONAL
                * paceRadS
                * spec.inertiaKgM2()
                / rotor.torquePerPitchNm(meanRad)
                * (1 + RISE_PER_RAD * Portable.clamp(meanRad, 0, RISE_ENDS_RAD));

        double accelerationRadS2 = (speedRadS - pastSpeed.step(speedRadS, elapsedS)) / TREND_S;
        double expectedRadS = speedRadS + LOOK_AHEAD_S * Math.max(0, accelerationRadS2 - surgeRadS2);
        double errorRadS = expectedRadS - spec.ratedSpeedRadS();
        double gustRadS = Math.max(0, speedRadS - GUST_SHARE_OF_RATED * spec.ratedSpeedRadS());

        double mostStepRad = spec.maxPitchRateRadS() * elapsedS;
        boolean starting = sequencer.step(speedRadS, loopRad, windMS, mustStop, elapsedS);
        double floorRad = sequencer.mode() == Sequencer.Mode.FEATHERED
                ? Math.min(sequencer.floorRad(), integratorRad + STOP_SHARE_OF_RATE * mostStepRad)
                : sequencer.floorRad();
        double integratedRad =
                integratorRad + gainS * INTEGRAL * paceRadS * (errorRadS + GUST_INTEGRAL * gustRadS) * elapsedS;
        integratorRad =
                starting ? sequencer.startPitchRad() : Portable.clamp(integratedRad, floorRad, Rotor.FEATHER_RAD);
        double targetRad = integratorRad + gainS * (errorRadS + GUST_PROPORTIONAL * gustRadS);
        loopRad = Portable.approach(loopRad, Portable.clamp(targetRad, floorRad, Rotor.FEATHER_RAD), mostStepRad);
    }

    private double dampedRad(double foreAftMS2, double towerRadS, double elapsedS) {
        // At fine pitch the damper would cost energy, and on a slow rotor it has no thrust to work with.
        double share = Portable.clamp(pitchedRad() / DAMPER_FULL_FROM_RAD, 0, 1)
                * Portable.clamp(2 * speed.value() / spec.ratedSpeedRadS() - 0.5, 0, 1);
        double dampingRad = damper == null
                ? 0
                : damper.pitchRad(
                        foreAftMS2,
                        towerRadS,
                        rotor.pitchPerWindRadSM(meanPitch.value()),
                        share >= 1 && isRunning(),
                        elapsedS);
        double targetRad = Portable.clamp(loopRad + share * dampingRad, spec.finePitchRad(), Rotor.FEATHER_RAD);
        commandRad = Portable.approach(commandRad, targetRad, spec.maxPitchRateRadS() * elapsedS);
        return commandRad;
    }

    boolean isRunning() {
        return sequencer.mode() == Sequencer.Mode.RUNNING;
    }

    /** How far the blades have lately been from fine pitch. */
    double pitchedRad() {
        return meanPitch.value() - spec.finePitchRad();
    }
}
