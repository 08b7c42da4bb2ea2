package windrig.plant.physics;

import windrig.config.TowerSpec;

/** The tower's first mode in one direction: M·x'' + c·x' + k·(x − rest) = g·F + b·τ, for a force at the hub and a moment on the top. */
final class Bending implements Turbine.Sway {
    private final TowerSpec spec;
    private final double slopeRadM;
    private final double leverage;
    private final double massKg;
    private final double dampingRatio;
    private final double restM;

    private double stiffnessNM;
    private double dampingNSM;
    private double x;
    private double v;
    private double acceleration;
    private double topMomentNm;

    Bending(TowerSpec spec, double frequencyRadS, double dampingRatio, double massKg, double restM) {
        this.spec = spec;
        this.massKg = massKg;
        this.dampingRatio = dampingRatio;
        this.restM = restM;
        slopeRadM = spec.topSlope();
        leverage = spec.hubLeverage();
        tune(frequencyRadS);
    }

    void tune(double frequencyRadS) {
        stiffnessNM = massKg * frequencyRadS * frequencyRadS;
        dampingNSM = 2 * dampingRatio * massKg * frequencyRadS;
    }

    /** Puts it at rest under these loads. */
    void settle(double hubForceN, double momentNm) {
        x = restM + (leverage * hubForceN + slopeRadM * momentNm) / stiffnessNM;
        topMomentNm = momentNm;
    }

    // Semi-implicit Euler, which neither adds nor takes energy over a swing.
    void step(double hubForceN, double momentNm, double stepS) {
        topMomentNm = momentNm;
        acceleration =
                (leverage * hubForceN + slopeRadM * momentNm - dampingNSM * v - stiffnessNM * (x - restM)) / massKg;
        v += stepS * acceleration;
        x += stepS * v;
    }

    double leanRad() {
        return slopeRadM * x;
    }

    double leanRateRadS() {
        return slopeRadM * v;
    }

    double hubVelocityMS() {
        return leverage * v;
    }

    double hubAccelerationMS2() {
        return leverage * acceleration;
    }

    @Override
    public double displacementM() {
        return x;
    }

    @Override
    public double accelerationMS2() {
        return acceleration;
    }

    /** A moment on the top reaches the base as it is, whereas the mode alone would make it b·H times as large. */
    @Override
    public double baseMomentNm() {
        double heightM = spec.heightM();
        return heightM == 0
                ? 0
                : spec.baseMomentFactor() * stiffnessNM * heightM * (x - restM)
                        + topMomentNm * (1 - slopeRadM * heightM);
    }
}
