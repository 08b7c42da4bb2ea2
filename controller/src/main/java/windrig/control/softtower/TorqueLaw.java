package windrig.control.softtower;

import windrig.config.ControllerSpec;
import windrig.config.TurbineSpec;
import windrig.config.math.Portable;
import windrig.config.rotor.Rotor;
import windrig.control.baseline.TorqueSchedule;
import windrig.control.damper.Gap;
import windrig.control.damper.SideMode;
import windrig.control.estimate.LowPass;

/**
 * The slow part of the generator's torque: the baseline's regions, bent at the resonance. With more torque just under it
 * and less just over it, the rotor lingers on either side and passes quickly. Far from it the law costs nothing.
 */
final class TorqueLaw {
    /**
     * @param strength over {@code controller.avoidance}
     * @param underShare of the bend, under the resonance, where it widens the range of the shaft's torque
     */
    private record Bend(double strength, double edge, double width, double underShare) {
        double at(double gap) {
            return strength * Gap.side(gap, edge, width) * (gap < 0 ? underShare : 1);
        }
    }

    private static final Bend BESIDE_DAMPER = new Bend(1, 0.05, 0.16, 0.3);
    /** With no damper it must be steep enough that no speed near the resonance is steady. */
    private static final Bend ALONE = new Bend(2, 0.015, 0.18, 1);

    /** The rest of the generator's rate is left to the dampers. */
    private static final double MOST_OF_RATE = 0.5;
    // While the blades shed power and the speed is near rated, the generator takes all that it can.
    private static final double HOLD_FULL_FROM_RAD = Math.toRadians(2.5);
    private static final double HOLD_FROM_SHARE_OF_RATED = 0.8;
    private static final double HOLD_FULL_FROM_SHARE_OF_RATED = 0.9;

    private final TurbineSpec turbine;
    private final ControllerSpec spec;
    private final SideMode tower;
    private final TorqueSchedule schedule;
    // The bend is steep, so it gets a speed without the once-a-turn ripple.
    private final LowPass calmSpeed;
    private final LowPass speed;
    private final LowPass undamped = new LowPass(5);
    private double torqueNm;

    TorqueLaw(Rotor rotor, ControllerSpec spec, SideMode tower) {
        turbine = rotor.spec();
        this.spec = spec;
        this.tower = tower;
        schedule = new TorqueSchedule(rotor);
        calmSpeed = new LowPass(1 / turbine.ratedSpeedRadS());
        speed = new LowPass(0.4 / turbine.ratedSpeedRadS());
    }

    /** See {@link Gap}. */
    double gap() {
        return spec.towerHarmonic() * calmSpeed.value() / tower.frequencyRadS() - 1;
    }

    double step(double rotorRadS, double pitchedRad, boolean damped, double elapsedS) {
        calmSpeed.step(rotorRadS, elapsedS);
        double speedRadS = speed.step(rotorRadS, elapsedS);
        double alone = undamped.step(damped ? 0 : 1, elapsedS);
        double bend =
                spec.avoidance() * (alone * ALONE.at(gap()) + (1 - alone) * tower.trust() * BESIDE_DAMPER.at(gap()));
        double ratedRadS = turbine.ratedSpeedRadS();
        // Constant torque above rated speed, since constant power would undamp the speed loop.
        double regionNm = schedule.torqueNm(Math.min(speedRadS, ratedRadS));
        double ratedNm = schedule.constantPowerNm(ratedRadS);
        double bentNm = Portable.clamp(regionNm * (1 - bend), 0, Math.max(regionNm, ratedNm));
        double nearRated = (speedRadS / ratedRadS - HOLD_FROM_SHARE_OF_RATED)
                / (HOLD_FULL_FROM_SHARE_OF_RATED - HOLD_FROM_SHARE_OF_RATED);
        double hold = Portable.clamp(pitchedRad / HOLD_FULL_FROM_RAD, 0, 1) * Portable.clamp(nearRated, 0, 1);
        double wantedNm = bentNm + hold * (ratedNm - bentNm);
        torqueNm = elapsedS == 0
                ? wantedNm
                : Portable.approach(torqueNm, wantedNm, MOST_OF_RATE * turbine.maxTorqueRateNmS() * elapsedS);
        return torqueNm;
    }
}
