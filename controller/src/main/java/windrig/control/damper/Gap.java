package windrig.control.damper;

/** Weights that depend on the gap: how far the rotor's forcing is above the tower's frequency, as a share of that. */
public final class Gap {
    private Gap() {}

    /** 1 on the resonance, a half at 0.8 widths from it, and 0 from two widths on. */
    static double nearness(double gap, double width) {
        double inside = Math.max(0, 1 - gap * gap / (4 * width * width));
        return inside * inside * inside * inside;
    }

    /** Near −1 just under the resonance and 1 just over it. It changes sign within the edge, and fades with the width. */
    public static double side(double gap, double edge, double width) {
        return gap / Math.sqrt(gap * gap + edge * edge) * nearness(gap, width);
    }
}
