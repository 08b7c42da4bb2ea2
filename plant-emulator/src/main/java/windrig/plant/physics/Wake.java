package windrig.plant.physics;

import windrig.config.math.Portable;
import windrig.config.rotor.Rotor;

/**
 * The induced velocity, which follows its steady value through Øye's two lags. The blades feel the wind less that
 * velocity, so a wake that lags is as good as another wind.
 */
final class Wake {
    /** The outer blade is loaded more than the disc on average. Fitted to OpenFAST's steps of wind and pitch. */
    private static final double OUTER_LOADING = 1.5;

    /** The share of a change that passes the slow lag at once. */
    private static final double PROMPT_SHARE = 0.6;

    /** The fast lag over the slow one, at 0.7 of the radius. */
    private static final double FAST_SHARE = 0.263;

    private static final double LEAST_WIND_M_S = 1;

    private final Rotor rotor;
    private final double radiusM;

    private double halfSettledMS = Double.NaN;
    private double lastSteadyMS;
    private double inducedMS;

    Wake(Rotor rotor) {
        this.rotor = rotor;
        radiusM = rotor.spec().radiusM();
    }

    /** Returns the wind to add, so that a steady table gives the loads of this moment. */
    double step(double speedRadS, double windMS, double pitchRad, double thrustPerWindNSM, double stepS) {
        double wind = Math.max(LEAST_WIND_M_S, windMS);
        double thrustPerCtN = rotor.torqueScale() / radiusM * wind * wind;
        double ct = Portable.clamp(rotor.thrustN(speedRadS, wind, pitchRad) / thrustPerCtN, -1, 1.5);
        // Madsen's cubic for the induction a, which carries momentum theory on into heavy loading.
        double induction = ct * (0.246 + ct * (0.0586 + ct * 0.0883));
        double inductionPerCt = 0.246 + ct * (2 * 0.0586 + ct * 3 * 0.0883);
        double steadyMS = induction * wind;
        if (Double.isNaN(halfSettledMS)) {
            halfSettledMS = steadyMS;
            lastSteadyMS = steadyMS;
            inducedMS = steadyMS;
        }
        double slowS = 1.1 / (1 - 1.3 * Math.min(induction, 0.5)) * radiusM / wind;
        halfSettledMS +=
                Math.min(1, stepS / slowS) * (steadyMS - halfSettledMS) + PROMPT_SHARE * (steadyMS - lastSteadyMS);
        inducedMS += Math.min(1, stepS / (FAST_SHARE * slowS)) * (halfSettledMS - inducedMS);
        lastSteadyMS = steadyMS;
        // Of more wind, a settled wake lets only 1 − ∂(a·U)/∂U through.
        double passing = 1 - induction - inductionPerCt * (thrustPerWindNSM * wind / thrustPerCtN - 2 * ct);
        return OUTER_LOADING * (steadyMS - inducedMS) / Math.max(0.3, passing);
    }
}
