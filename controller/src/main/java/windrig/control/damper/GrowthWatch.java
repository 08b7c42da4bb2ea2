package windrig.control.damper;

import windrig.config.math.Portable;
import windrig.control.estimate.LowPass;
import windrig.control.supervision.Timer;

/**
 * Finds a damper that does harm: the motion that it works on stays large, and does not die away. A run of gusts can look
 * the same, so the damper gets another try after a pause. If it fails that, the finding is final.
 */
final class GrowthWatch {
    /** A damped motion soon falls under this share of its own recent mean. */
    private static final double LASTING_SHARE = 0.9;

    private static final double PAUSE_S = 600;

    private final LowPass recent;
    private final Timer lasting;
    private double sinceFindingS = Double.POSITIVE_INFINITY;
    private boolean forGood;

    GrowthWatch(double frequencyRadS, double patiencePeriods) {
        double patienceS = patiencePeriods * Portable.TURN_RAD / frequencyRadS;
        recent = new LowPass(patienceS / 2);
        lasting = new Timer(patienceS);
    }

    /** @param size the motion's amplitude over the largest that is usual; 0 while the damper cannot act */
    boolean feeds(double size, double elapsedS) {
        double recentSize = recent.step(size, elapsedS);
        sinceFindingS += elapsedS;
        if (lasting.hasHeld(sinceFindingS > PAUSE_S && size > 1 && size > LASTING_SHARE * recentSize, elapsedS)) {
            forGood |= sinceFindingS < 2 * PAUSE_S;
            sinceFindingS = 0;
        }
        return forGood || sinceFindingS <= PAUSE_S;
    }
}
