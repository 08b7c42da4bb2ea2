package windrig.config;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A signal that a plant declares beside the standard ones of {@link Signal}.
 *
 * @param name in snake case, without its unit
 * @param meaning what it is, and which way counts as positive
 * @param low with {@code high}, its usual range, for displays
 */
public record SignalSpec(
        String name,
        String unit,
        Role role,
        String meaning,
        double low,
        double high,
        @Nullable InOpenFast inOpenFast) {
    public enum Role {
        /** What really happens. The controller is not told. */
        TRUTH,
        /** What a sensor reads. A plant that declares one computes its truth, and the rig adds the sensor. */
        MEASUREMENT,
        /** From the controller. It is 0 until one is given. */
        COMMAND,
        /** The rig's account of time. */
        TIMING
    }

    /** OpenFAST's channel for it, whose value is ours times the factor. */
    public record InOpenFast(String name, String unit, double factor) {}

    public static SignalSpec of(Role role, String name, String unit, String meaning, String positive) {
        return new SignalSpec(name, unit, role, meaning + ", positive " + positive, -1e9, 1e9, null);
    }

    public SignalSpec between(double least, double most) {
        return new SignalSpec(name, unit, role, meaning, least, most, inOpenFast);
    }

    public SignalSpec inOpenFast(String channel, String itsUnit, double factor) {
        return new SignalSpec(name, unit, role, meaning, low, high, new InOpenFast(channel, itsUnit, factor));
    }

    /** Its name with its unit, as recordings, checks and faults have it. A model's own channel keeps its bare name. */
    public String key() {
        if (inOpenFast != null && inOpenFast.name.equals(name)) {
            return name;
        }
        String suffix = unit.toLowerCase(Locale.ROOT).replace('/', '_').replaceAll("\\W", "");
        return suffix.isEmpty() ? name : name + "_" + suffix;
    }
}
