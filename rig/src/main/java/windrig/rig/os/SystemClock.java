package windrig.rig.os;

import java.util.concurrent.locks.LockSupport;

/** Parks, then spins. */
final class SystemClock implements Clock {
    @Override
    public long nowNs() {
        return System.nanoTime();
    }

    @Override
    public void sleepUntil(long deadlineNs, long spinNs) {
        for (long leftNs = deadlineNs - nowNs(); leftNs > 0; leftNs = deadlineNs - nowNs()) {
            if (leftNs > spinNs) {
                LockSupport.parkNanos(leftNs - spinNs);
            }
        }
    }
}
