package windrig.config.rotor;

/** The rotor's torque coefficient Cq. */
public interface TorqueCurve {
    double cq(double tsr, double pitchRad);
}
