package windrig.tools.run;

import java.util.ArrayList;
import java.util.List;
import windrig.config.ControllerSpec;
import windrig.config.OtherRotor;
import windrig.config.Scenario;
import windrig.config.TurbineSpec;
import windrig.config.input.Words;
import windrig.config.rotor.Rotor;
import windrig.control.baseline.TorqueSchedule;
import windrig.control.damper.DriveTrainDamper;

/** Where a turbine's values are unlikely, or leave its controller unable to do its job. */
final class TurbineWarnings {
    private static final double PAPERS_Q_OVER_R = 0.1 / 25;

    /** A speed within this share of the resonance is on it. */
    private static final double NEAR = 0.1;

    private TurbineWarnings() {}

    static List<String> of(Scenario scenario) {
        TurbineSpec turbine = scenario.turbine();
        List<String> warnings = new ArrayList<>(OtherRotor.warnings(scenario));
        if (OtherRotor.isOther(turbine)
                && turbine.cqTable() == null
                && turbine.cqFit().isEmpty()) {
            warnings.add("the rotor has the NREL 5-MW's torque curve; give its own as turbine.cq_table");
        }
        var rotor = new Rotor(turbine);
        if (rotor.peakCp() > Rotor.BETZ_LIMIT) {
            warnings.add("the rotor's Cp reaches " + Words.number(rotor.peakCp(), 3)
                    + ", above the Betz limit; check turbine.cq_table or turbine.cq_fit");
        }
        if (turbine.maxTorqueNm() > 5 * turbine.ratedTorqueNm()) {
            warnings.add(Words.format(
                    "turbine.max_torque_nm is %.0f times rated torque; it is on the generator's shaft, so check turbine.gear_ratio and turbine.rated_power_w too",
                    turbine.maxTorqueNm() / turbine.ratedTorqueNm()));
        }
        if (turbine.ratedTorqueNm() > 60 * turbine.maxTorqueRateNmS()) {
            warnings.add(Words.format(
                    "at turbine.max_torque_rate_nm_s the generator takes %.0f s to reach rated torque",
                    turbine.ratedTorqueNm() / turbine.maxTorqueRateNmS()));
        }
        ControllerSpec.Kind kind = scenario.controller().kind();
        Rotor believed = scenario.controller().model() == null ? rotor : new Rotor(scenario.believedTurbine());
        if (kind == ControllerSpec.Kind.QLPV_MPC || kind == ControllerSpec.Kind.EXCLUSION_ZONE) {
            avoidance(scenario.controller(), believed, warnings);
        }
        if (kind == ControllerSpec.Kind.SOFT_TOWER) {
            softTower(scenario, believed, warnings);
        }
        return warnings;
    }

    private static void softTower(Scenario scenario, Rotor rotor, List<String> warnings) {
        ControllerSpec law = scenario.controller();
        TurbineSpec turbine = rotor.spec();
        double speedRadS = law.towerFrequencyRadS() / law.towerHarmonic();
        String resonance = "the resonance, at a rotor speed of " + Words.number(speedRadS, 3) + " rad/s, is too near ";
        double fromRadS = new TorqueSchedule(rotor).optimalFromRadS();
        if (speedRadS >= (1 - NEAR) * turbine.minSpeedRadS() && speedRadS <= fromRadS) {
            warnings.add(resonance
                    + "turbine.min_speed_rad_s to be avoided, and little torque is left to damp it with; lower that to "
                    + Words.number(0.7 * speedRadS, 3));
        } else if (Math.abs(speedRadS / turbine.ratedSpeedRadS() - 1) < NEAR) {
            warnings.add(resonance + "rated speed to be avoided; it is only damped");
        }
        TurbineSpec.DriveTrain mode = turbine.driveTrain();
        if (mode != null
                && law.driveTrainDamping() > 0
                && !DriveTrainDamper.canAct(mode, scenario.controllerPeriodS())) {
            warnings.add(
                    "the controller's period is too long for the drive train's mode, so that damper is off; shorten it to "
                            + Words.number(1 / mode.naturalFrequencyRadS(), 2)
                            + " s, or set controller.drive_train_damping = 0");
        }
    }

    private static void avoidance(ControllerSpec law, Rotor rotor, List<String> warnings) {
        TurbineSpec turbine = rotor.spec();
        var schedule = new TorqueSchedule(rotor);
        double speedRadS = law.towerFrequencyRadS() / law.towerHarmonic();
        String resonance = "the resonance, at a rotor speed of " + Words.number(speedRadS, 3)
                + " rad/s, is not avoided: the controller acts only ";
        if (speedRadS >= turbine.minSpeedRadS() && speedRadS <= schedule.optimalFromRadS()) {
            warnings.add(resonance + "from " + Words.number(schedule.optimalFromRadS(), 3)
                    + " rad/s, which is 1.3 times turbine.min_speed_rad_s; lower that");
        } else if (speedRadS >= schedule.optimalToRadS() && speedRadS <= 1.05 * turbine.ratedSpeedRadS()) {
            warnings.add(resonance + "up to " + Words.number(schedule.optimalToRadS(), 3)
                    + " rad/s, where the optimal law ends");
        }
        double fitting = OtherRotor.torqueWeight(
                rotor.optimalGainNmS2() * Math.pow(Math.min(speedRadS, turbine.ratedSpeedRadS()), 2));
        if (law.kind() == ControllerSpec.Kind.QLPV_MPC
                && law.q() / law.r() == PAPERS_Q_OVER_R
                && OtherRotor.isOther(turbine)) {
            warnings.add(
                    "controller.q and controller.r are the paper's, for the 5-MW's torques; on this rotor the same balance takes controller.r = "
                            + Words.number(fitting, 2));
        }
    }
}
