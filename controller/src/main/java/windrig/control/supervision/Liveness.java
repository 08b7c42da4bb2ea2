package windrig.control.supervision;

/** Whether a sensor still lives: a real one is never quite steady. */
public final class Liveness {
    private final Timer unchanged;
    private double reading;

    public Liveness(double patienceS) {
        unchanged = new Timer(patienceS);
    }

    /** A value that is not finite counts as no change. */
    public boolean isDead(double value, double elapsedS) {
        boolean same = !Double.isFinite(value) || value == reading;
        reading = same ? reading : value;
        return unchanged.hasHeld(same, elapsedS);
    }

    /** The last finite value. */
    public double reading() {
        return reading;
    }
}
