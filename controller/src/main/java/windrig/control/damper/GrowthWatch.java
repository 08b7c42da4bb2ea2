package windrig.control.damper;

import windrig.config.math.Portable;
import windrig.control.estimate.LowPass;
import windrig.control.supervision.Timer;

/** Finds a damper that does harm: the motion that it works on stays large, and does not die away. Its finding is final. */
final class GrowthWatch {
    /** A damped motion soon falls under this share of its own recent mean. */
    private static final double LASTING_SHARE = 0.9;

    private final LowPass recent;
    private final Timer lasting;
    private boolean feeds;

    GrowthWatch(double frequencyRadS, double patiencePeriods) {
        double patienceS = patiencePeriods * Portable.TURN_RAD / frequencyRadS;
        recent = new LowPass(patienceS / 2);
        lasting = new Timer(patienceS);
    }

    /** @param size the motion's amplitude over the largest that is usual; 0 while the damper cannot act */
    boolean feeds(double size, double elapsedS) {
        double recentSize = recent.step(size, elapsedS);
        feeds |= lasting.hasHeld(size > 1 && size > LASTING_SHARE * recentSize, elapsedS);
        return feeds;
    }
}
