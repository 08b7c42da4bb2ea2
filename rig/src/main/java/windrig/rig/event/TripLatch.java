package windrig.rig.event;

import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Keeps the first cause of a stop. Any thread may set it; doing so neither blocks nor allocates. */
public final class TripLatch {
    private final AtomicBoolean claimed = new AtomicBoolean();
    private volatile @Nullable Cause cause;
    private volatile String detail = "";

    public void trip(Cause why, String particulars) {
        if (claimed.compareAndSet(false, true)) {
            detail = particulars;
            cause = why;
        }
    }

    public @Nullable Cause cause() {
        return cause;
    }

    public boolean isTripped() {
        return cause != null;
    }

    /** The cause in words; empty if there is none. */
    public String message() {
        Cause why = cause;
        return why == null ? "" : detail.isEmpty() ? why.meaning() : why.meaning() + " (" + detail + ")";
    }
}
