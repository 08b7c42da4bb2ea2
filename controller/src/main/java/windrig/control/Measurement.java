package windrig.control;

/** All that a controller learns of the turbine in one cycle. */
public final class Measurement {
    /** The plant's tick. */
    public long sample;

    public double timeS;
    public double rotorSpeedRadS;

    /** On the fast shaft, over the step that just ended. */
    public double generatorTorqueNm;

    public double pitchRad;
    public double azimuthRad;

    /** Side-side, with the accelerometer's noise. */
    public double towerAccelerationMS2;

    public void copyFrom(Measurement other) {
        sample = other.sample;
        timeS = other.timeS;
        rotorSpeedRadS = other.rotorSpeedRadS;
        generatorTorqueNm = other.generatorTorqueNm;
        pitchRad = other.pitchRad;
        azimuthRad = other.azimuthRad;
        towerAccelerationMS2 = other.towerAccelerationMS2;
    }
}
