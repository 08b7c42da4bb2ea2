package windrig.control.damper;

import windrig.config.TurbineSpec;
import windrig.config.math.Portable;
import windrig.control.estimate.BandPass;
import windrig.control.estimate.LowPass;
import windrig.control.supervision.Alert;
import windrig.control.supervision.Alerts;
import windrig.control.supervision.Timer;

/** Generator torque with the generator's own speed, near the drive train's frequency. */
public final class DriveTrainDamper {
    private static final double MOST_OF_RATED = 0.05;
    private static final double MOST_OF_RATE = 0.4;
    private static final double USUAL_OF_LIMIT = 0.7;
    private static final double PATIENCE_PERIODS = 15;
    /** How far the generator's speed may be from the rotor's, as a share of rated speed. */
    private static final double TOLERANCE = 0.1;

    private final TurbineSpec turbine;
    private final Alerts alerts;
    private final double frequencyRadS;
    private final double gainNmS;
    private final double limitNm;
    private final BandPass twisting = new BandPass(2);
    private final LowPass meanSquare;
    private final GrowthWatch watch;
    private final Timer astray = new Timer(1);

    public DriveTrainDamper(TurbineSpec turbine, TurbineSpec.DriveTrain mode, double dampingRatio, Alerts alerts) {
        this.turbine = turbine;
        this.alerts = alerts;
        frequencyRadS = mode.naturalFrequencyRadS();
        // The generator does nearly all of the mode's moving, so c = 2ζ·ω·Jg.
        gainNmS = 2 * dampingRatio * frequencyRadS * mode.generatorInertiaKgM2();
        limitNm = Math.min(
                MOST_OF_RATED * turbine.ratedTorqueNm(), MOST_OF_RATE * turbine.maxTorqueRateNmS() / frequencyRadS);
        meanSquare = new LowPass(Portable.TURN_RAD / frequencyRadS);
        watch = new GrowthWatch(frequencyRadS, PATIENCE_PERIODS);
    }

    /** Whether commands come often enough for this mode: at least six in each of its periods. */
    public static boolean canAct(TurbineSpec.DriveTrain mode, double periodS) {
        return mode.naturalFrequencyRadS() * periodS <= 1;
    }

    /** What to add to the torque, which has this much room either way. */
    public double torqueNm(double generatorRadS, double rotorRadS, double roomNm, double elapsedS) {
        boolean plausible =
                Math.abs(generatorRadS / turbine.gearRatio() - rotorRadS) < TOLERANCE * turbine.ratedSpeedRadS();
        boolean lost = alerts.raiseIf(astray.hasHeld(!plausible, elapsedS), Alert.GENERATOR_SENSOR);
        twisting.step(plausible ? generatorRadS : rotorRadS * turbine.gearRatio(), frequencyRadS, elapsedS);
        double wantedNm = gainNmS * twisting.inPhase();
        // By the mean square, since the filter's other output also takes up the rotor's steady acceleration.
        double amplitudeNm = Math.sqrt(2 * meanSquare.step(wantedNm * wantedNm, elapsedS));
        double size = roomNm > limitNm && plausible ? amplitudeNm / (USUAL_OF_LIMIT * limitNm) : 0;
        boolean feeds = alerts.raiseIf(watch.feeds(size, elapsedS), Alert.DRIVE_TRAIN_FEEDS);
        double mostNm = Math.min(limitNm, roomNm);
        return feeds || lost
                ? 0
                : Portable.clamp(wantedNm * (amplitudeNm > mostNm ? mostNm / amplitudeNm : 1), -mostNm, mostNm);
    }
}
