package windrig.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import windrig.config.toml.Key;

/** The {@code [tower]} table: the first side-side mode, shaken once a revolution, and any further modes. */
public record TowerSpec(
        @Key(doc = "Side-side natural frequency.", is = "0.7071067811865476", min = 0.05, max = 50)
        double naturalFrequencyRadS,

        @Key(doc = "Share of critical damping.", is = "0.01", min = 1e-4, max = 1)
        double dampingRatio,

        @Key(doc = "Modal mass.", is = "362000", min = 1, max = 1e8)
        double modalMassKg,

        @Key(
                doc = "Hub height. At 0 there is no base moment, and torque does not bend the tower.",
                is = "90",
                min = 0,
                max = 400)
        double heightM,

        @Key(doc = "Rotor imbalance, whose force grows with speed squared.", is = "13500", min = 0, max = 1e7)
        double imbalanceKgM,

        @Key(doc = "Once-a-revolution forcing that does not grow with speed.", is = "0", min = 0, max = 100)
        double forcingMS2,

        @Key(doc = "Standard deviation of the tower-top accelerometer's noise.", is = "0.01", min = 0, max = 10)
        double accelerometerNoiseMS2,

        @Key(doc = "A further response, added to the first: another mode, or the same mode to another harmonic.")
        List<Mode> mode) {

    /** One {@code [[tower.mode]]}. */
    public record Mode(
            @Key(doc = "By default the tower's.", min = 0.05, max = 50) @Nullable
            Double naturalFrequencyRadS,

            @Key(doc = "By default the tower's.", min = 1e-4, max = 1) @Nullable
            Double dampingRatio,

            @Key(doc = "Shakes this many times a revolution.", is = "3", min = 1, max = 12)
            int harmonic,

            @Key(doc = "The force over speed squared.", is = "4000", min = 0, max = 1e7)
            double imbalanceKgM) {}
}
