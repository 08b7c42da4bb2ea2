package windrig.control.softtower;

import windrig.config.TurbineSpec;
import windrig.config.math.Portable;
import windrig.config.rotor.Rotor;

/** What pitch does to the rotor at rated speed and power, tabled against the pitch that holds them. */
final class Sensitivities {
    private static final double STEP_RAD = Math.toRadians(2);
    /** Nearer to fine pitch a steady table shows next to no effect, though the lagging wake gives some. */
    private static final double FIRST_RAD = Math.toRadians(4);

    private static final int COUNT = 14;
    private static final double WIND_STEP_SHARE = 0.005;

    private final double firstRad;
    private final double[] torquePerPitchNm = new double[COUNT];
    private final double[] pitchPerWindRadSM = new double[COUNT];

    Sensitivities(Rotor rotor) {
        TurbineSpec spec = rotor.spec();
        firstRad = spec.finePitchRad() + FIRST_RAD;
        double speedRadS = spec.ratedSpeedRadS();
        double ratedNm = spec.torqueRatio() * spec.ratedTorqueNm();
        double tipMS = speedRadS * spec.radiusM();
        double windMS = tipMS / 20;
        for (int i = 0; i < COUNT; i++) {
            double pitchRad = firstRad + i * STEP_RAD;
            while (windMS < tipMS && rotor.aerodynamicTorqueNm(speedRadS, windMS, pitchRad) < ratedNm) {
                windMS *= 1 + WIND_STEP_SHARE;
            }
            double lessRad = pitchRad - STEP_RAD / 2;
            double moreRad = pitchRad + STEP_RAD / 2;
            double shedNm = rotor.aerodynamicTorqueNm(speedRadS, windMS, lessRad)
                    - rotor.aerodynamicTorqueNm(speedRadS, windMS, moreRad);
            double shedN = rotor.thrustN(speedRadS, windMS, lessRad) - rotor.thrustN(speedRadS, windMS, moreRad);
            double gustN = rotor.thrustN(speedRadS, 1.05 * windMS, pitchRad)
                    - rotor.thrustN(speedRadS, 0.95 * windMS, pitchRad);
            // A rotor that barely answers would otherwise get gains without bound.
            torquePerPitchNm[i] = Math.max(ratedNm, shedNm / STEP_RAD);
            pitchPerWindRadSM[i] = shedN > 0 ? Math.max(0, gustN) / (0.1 * windMS) * STEP_RAD / shedN : 0;
        }
    }

    /** −∂τ/∂β, on the rotor's shaft. */
    double torquePerPitchNm(double pitchRad) {
        return lookUp(torquePerPitchNm, pitchRad);
    }

    /** −(∂T/∂U)/(∂T/∂β). */
    double pitchPerWindRadSM(double pitchRad) {
        return lookUp(pitchPerWindRadSM, pitchRad);
    }

    private double lookUp(double[] table, double pitchRad) {
        double place = Portable.clamp((pitchRad - firstRad) / STEP_RAD, 0, COUNT - 1);
        int below = Math.min((int) place, COUNT - 2);
        return table[below] + (place - below) * (table[below + 1] - table[below]);
    }
}
