package windrig.plant.physics;

import static java.util.Objects.requireNonNullElse;

import java.util.function.DoubleUnaryOperator;
import windrig.config.PlantSpec;
import windrig.config.TurbineSpec;
import windrig.config.rotor.Rotor;

/** The state that a turbine starts in. */
public record Start(double windMS, double speedRadS, double pitchRad, double generatorTorqueNm) {
    /** At the optimal tip-speed ratio, or pitched at rated speed, unless the scenario says otherwise. */
    public static Start of(Rotor rotor, PlantSpec plant, double windMS, DoubleUnaryOperator steadyTorqueNm) {
        TurbineSpec spec = rotor.spec();
        double speedRadS = requireNonNullElse(
                plant.startSpeedRadS(), Math.min(rotor.optimalTsr() * windMS / spec.radiusM(), spec.ratedSpeedRadS()));
        double torqueNm = steadyTorqueNm.applyAsDouble(speedRadS);
        double steadyRad = speedRadS < spec.ratedSpeedRadS()
                ? spec.finePitchRad()
                : rotor.steadyPitchRad(speedRadS, windMS, torqueNm);
        // A rotor that stands at fine pitch is stalled, and may never start.
        steadyRad = plant.startSpeedRadS() != null && speedRadS * spec.radiusM() < windMS ? Math.PI / 4 : steadyRad;
        double pitchRad = Math.min(
                Rotor.FEATHER_RAD, Math.max(spec.finePitchRad(), requireNonNullElse(plant.startPitchRad(), steadyRad)));
        return new Start(windMS, speedRadS, pitchRad, torqueNm);
    }
}
