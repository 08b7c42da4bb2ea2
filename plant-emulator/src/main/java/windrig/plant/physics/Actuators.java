package windrig.plant.physics;

import windrig.config.TurbineSpec;
import windrig.config.math.Portable;
import windrig.config.rotor.Rotor;

/** The pitch drive, a lag with a rate limit, and the brake, which closes and opens along a ramp. */
final class Actuators {
    private final TurbineSpec spec;
    private final double stepS;
    private final double pitchLagShare;
    private double pitchRad;
    private double brakeShare;

    Actuators(TurbineSpec spec, double stepS, double pitchRad) {
        this.spec = spec;
        this.stepS = stepS;
        this.pitchRad = pitchRad;
        pitchLagShare = Portable.lagShare(stepS, spec.pitchLagS());
    }

    void movePitch(double commandRad) {
        double target = Portable.clamp(commandRad, spec.finePitchRad(), Rotor.FEATHER_RAD);
        pitchRad = Portable.approach(
                pitchRad, pitchRad + pitchLagShare * (target - pitchRad), spec.maxPitchRateRadS() * stepS);
    }

    void moveBrake(double commandShare) {
        brakeShare = Portable.approach(brakeShare, Portable.clamp(commandShare, 0, 1), stepS / spec.brakeRampS());
    }

    double pitchRad() {
        return pitchRad;
    }

    /** On the generator's shaft. */
    double brakeNm() {
        return brakeShare * spec.brakeTorqueNm();
    }
}
