package windrig.control.estimate;

/**
 * The part of a signal near one frequency. It is two band-passes in a row, so that neither a bias nor a drift gets
 * through to either output.
 */
public final class BandPass {
    private final double relativeWidth;
    private final SecondOrder first = new SecondOrder();
    private final SecondOrder second = new SecondOrder();
    private double offset = Double.NaN;
    private double centreRadS;

    /** @param relativeWidth each stage's bandwidth over its centre */
    public BandPass(double relativeWidth) {
        this.relativeWidth = relativeWidth;
    }

    public void step(double input, double nextCentreRadS, double stepS) {
        centreRadS = nextCentreRadS;
        // A signal that starts far from 0 would otherwise ring the filter.
        offset = Double.isNaN(offset) ? input : offset;
        double widthRadS = relativeWidth * centreRadS;
        first.step(input - offset, widthRadS, centreRadS * centreRadS, stepS);
        second.step(widthRadS * first.rate(), widthRadS, centreRadS * centreRadS, stepS);
    }

    /** At the centre, the signal itself. */
    public double inPhase() {
        return relativeWidth * centreRadS * second.rate();
    }

    /** The same a quarter period later: of an acceleration, the velocity times the centre frequency. */
    public double lagging() {
        return relativeWidth * centreRadS * centreRadS * second.value();
    }

    public double amplitude() {
        return Math.sqrt(inPhase() * inPhase() + lagging() * lagging());
    }
}
