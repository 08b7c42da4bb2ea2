package windrig.control;

/** A controller's answer. Only torque and pitch act; the rest is shown and recorded. */
public final class Command {
    /** On the fast shaft. */
    public double torqueNm;

    /** Anything under fine pitch means fine pitch. */
    public double pitchRad;

    public double windEstimateMS = Double.NaN;
    public double towerFrequencyRadS = Double.NaN;

    /** How often an optimiser has failed, and a simple law stood in. */
    public long fallbacks;

    /** The speeds that the controller expects, one a second from now. The array is the controller's, and may change. */
    public double[] predictedSpeedsRadS = {};

    public void copyFrom(Command other) {
        torqueNm = other.torqueNm;
        pitchRad = other.pitchRad;
        windEstimateMS = other.windEstimateMS;
        towerFrequencyRadS = other.towerFrequencyRadS;
        fallbacks = other.fallbacks;
        predictedSpeedsRadS = other.predictedSpeedsRadS;
    }
}
