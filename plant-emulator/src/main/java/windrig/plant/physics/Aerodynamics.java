package windrig.plant.physics;

import windrig.config.math.Portable;
import windrig.config.rotor.Rotor;

/** The loads on the hub of a rotor with a lagging wake and bending blades, and how they change with wind and speed. */
final class Aerodynamics {
    /** Slopes are taken over this share of the wind, which spans the kinks of a table. */
    private static final double WIND_SHARE = 0.04;

    private static final double LEAST_WIND_M_S = 1;

    /**
     * How far the rotor turns, at rated speed, while its blades bend: their aerodynamic damping over their stiffness. It is
     * the NREL 5-MW's, whose blades give 2.2 m on average under rated thrust.
     */
    private static final double FLAP_LAG_RAD = 0.4;

    /** The drag of tower and blades adds to the damping that lift gives. Fitted to OpenFAST's side-side loads. */
    private static final double SIDE_DRAG_FACTOR = 1.4;

    private final Rotor rotor;
    private final Wake wake;
    private final double radiusM;

    private double torqueNm;
    private double thrustN = Double.NaN;
    private double thrustPerWindNSM;
    private double torquePerWindNS;
    private double torquePerSpeedNmS;

    Aerodynamics(Rotor rotor) {
        this.rotor = rotor;
        wake = new Wake(rotor);
        radiusM = rotor.spec().radiusM();
    }

    /** @param windMS through the disc, less the hub's own speed */
    void step(double speedRadS, double windMS, double pitchRad, double stepS) {
        double speed = Math.max(0, speedRadS);
        double wind = Math.max(0, windMS + wake.step(speed, windMS, pitchRad, thrustPerWindNSM, stepS));
        double stiffBladesN = rotor.thrustN(speed, wind, pitchRad);
        torqueNm = rotor.aerodynamicTorqueNm(speed, wind, pitchRad);
        double changeMS = WIND_SHARE * Math.max(LEAST_WIND_M_S, wind);
        thrustPerWindNSM = (rotor.thrustN(speed, wind + changeMS, pitchRad) - stiffBladesN) / changeMS;
        torquePerWindNS = (rotor.aerodynamicTorqueNm(speed, wind + changeMS, pitchRad) - torqueNm) / changeMS;
        // τ goes as the square of all speeds together, so ω·∂τ/∂ω + U·∂τ/∂U = 2τ.
        torquePerSpeedNmS = speed * radiusM <= wind ? 0 : (2 * torqueNm - wind * torquePerWindNS) / speed;
        bendBlades(stiffBladesN, speed, stepS);
    }

    // While blades bend they give way to the wind. So the hub feels a change of thrust late, and torque feels the
    // giving way.
    private void bendBlades(double stiffBladesN, double speedRadS, double stepS) {
        double ratedRadS = rotor.spec().ratedSpeedRadS();
        double lagS = FLAP_LAG_RAD * speedRadS / (ratedRadS * ratedRadS);
        thrustN = Double.isNaN(thrustN) ? stiffBladesN : thrustN + stepS / (lagS + stepS) * (stiffBladesN - thrustN);
        if (thrustPerWindNSM > 0) {
            torqueNm -=
                    Portable.clamp(torquePerWindNS / thrustPerWindNSM, -radiusM, radiusM) * (stiffBladesN - thrustN);
        }
    }

    double torqueNm() {
        return torqueNm;
    }

    double thrustN() {
        return thrustN;
    }

    double torquePerWindNS() {
        return torquePerWindNS;
    }

    /** Against a sideways motion of the hub, which speeds up one blade and slows another: −(∂τ/∂ω)/(2·r²), with r² = R²/3. */
    double sideDampingNSM() {
        return -SIDE_DRAG_FACTOR * 1.5 * torquePerSpeedNmS / (radiusM * radiusM);
    }

    /** Against a nodding of the rotor: (∂T/∂U)·r²/2, with r² = R²/2. */
    double nodDampingNmS() {
        return thrustPerWindNSM * radiusM * radiusM / 4;
    }
}
