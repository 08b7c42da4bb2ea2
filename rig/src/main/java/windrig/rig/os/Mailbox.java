package windrig.rig.os;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;

/** The newest values from one thread to others: a sequence lock, so that neither side ever waits or allocates. */
public final class Mailbox {
    private final AtomicLongArray slots;
    private volatile long version;

    public Mailbox(int size) {
        slots = new AtomicLongArray(size);
    }

    /** For one writer only. */
    public void write(double[] values) {
        long before = version;
        version = before + 1;
        for (int i = 0; i < values.length; i++) {
            slots.set(i, Double.doubleToRawLongBits(values[i]));
        }
        version = before + 2;
    }

    /** Returns a number that grows with each write, 0 before the first, or −1 if a write got in the way. */
    public long tryRead(double[] into) {
        long before = version;
        for (int i = 0; i < into.length; i++) {
            into[i] = Double.longBitsToDouble(slots.get(i));
        }
        return before % 2 == 0 && before == version ? before : -1;
    }

    /** Tries until it succeeds. Not for the plant thread. */
    public long read(double[] into) {
        long seen = tryRead(into);
        while (seen < 0) {
            LockSupport.parkNanos(1000);
            seen = tryRead(into);
        }
        return seen;
    }
}
