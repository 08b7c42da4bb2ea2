package windrig.rig.bench;

import windrig.config.Scenario;
import windrig.config.TurbineSpec;
import windrig.config.math.Portable;

/** From turbine to bench. Time is not scaled, so inertia scales by torque over speed. */
public record Scaling(double rpmPerRadS, double benchNmPerNm) {
    public static Scaling of(Scenario scenario) {
        return new Scaling(
                scenario.bench().ratedSpeedRpm() / scenario.turbine().ratedSpeedRadS(),
                scenario.bench().ratedTorqueNm() / scenario.turbine().ratedTorqueNm());
    }

    /** The inertia that the bench has to show. */
    public double inertiaKgM2(TurbineSpec turbine) {
        return turbine.inertiaKgM2() * benchNmPerNm / turbine.gearRatio() / (rpmPerRadS * Portable.RAD_S_PER_RPM);
    }
}
