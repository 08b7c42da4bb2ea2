package windrig.config;

import org.jspecify.annotations.Nullable;
import windrig.config.toml.Key;

/** One {@code [[check]]}. */
public record CheckSpec(
        @Key(doc = "Its name in reports; by default what it checks.") @Nullable
        String name,

        @Key(doc = "Any recorded signal.", is = "rotor_speed_rad_s")
        String signal,

        @Key(
                doc = "`value` limits every sample. Percentiles are for the timing signals, whose names end in `_us`.",
                is = "value")
        Statistic statistic,

        @Key(doc = "The least that passes.") @Nullable Double min,
        @Key(doc = "The most that passes.") @Nullable Double max,

        @Key(doc = "Samples count from this time.", is = "0", min = 0, max = 1e8)
        double fromS,

        @Key(doc = "And up to this; by default to the end.", min = 0, max = 1e8) @Nullable
        Double toS,

        @Key(
                doc = "Judge each successive window of this length; by default the whole span at once.",
                min = 0.01,
                max = 1e8)
        @Nullable
        Double windowS) {

    public enum Statistic {
        VALUE,
        MEAN,
        STD,
        RMS,
        MIN,
        MAX,
        RANGE,
        CHANGE,
        DEL,
        P50,
        P99,
        P999
    }

    public boolean isPercentile() {
        return statistic.compareTo(Statistic.P50) >= 0;
    }
}
