package windrig.control.supervision;

/** Tells when a condition has held, without a break, for long enough. */
public final class Timer {
    private final double limitS;
    private double heldS;

    public Timer(double limitS) {
        this.limitS = limitS;
    }

    public boolean hasHeld(boolean condition, double elapsedS) {
        heldS = condition ? heldS + elapsedS : 0;
        return condition && heldS >= limitS;
    }
}
