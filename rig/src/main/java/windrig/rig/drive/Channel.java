package windrig.rig.drive;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The six signals of a drive, in rpm and N·m in the drive's own direction. A {@code double[]} indexed by ordinal holds them. */
public enum Channel {
    CONTROL_WORD,
    SPEED_REFERENCE,
    TORQUE_REFERENCE,
    STATUS_WORD,
    SPEED,
    TORQUE;

    public static final List<Channel> ALL = List.of(values());
    public static final List<Channel> WRITTEN = ALL.subList(0, 3);
    public static final List<Channel> READ = ALL.subList(3, 6);

    public static double[] blank() {
        return new double[ALL.size()];
    }

    public double in(double[] signals) {
        return signals[ordinal()];
    }

    public void set(double[] signals, double value) {
        signals[ordinal()] = value;
    }

    public boolean isWord() {
        return this == CONTROL_WORD || this == STATUS_WORD;
    }

    /** SPEED_REFERENCE is SpeedReference. */
    public String nodeName() {
        return Arrays.stream(name().split("_"))
                .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.joining());
    }
}
