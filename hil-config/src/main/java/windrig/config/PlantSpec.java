package windrig.config;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windrig.config.toml.Key;

/** The {@code [plant]} table. */
public record PlantSpec(
        @Key(doc = "What plays the turbine; by default `built-in`.") @Nullable
        String kind,

        @Key(
                doc = "Rotor speed at the start; 0 starts from rest. By default the one that suits the first wind.",
                min = 0,
                max = 100)
        @Nullable
        Double startSpeedRadS,

        @Key(
                doc = "Pitch at the start; 1.57 is feathered. By default the one that suits the first wind.",
                min = -0.1,
                max = 1.5708)
        @Nullable
        Double startPitchRad) {
    public static final String BUILT_IN = "built-in";

    private static final List<PlantSignals> KINDS =
            ServiceLoader.load(PlantSignals.class, PlantSignals.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();

    /** Empty if this program has no such plant. One that has only the controller has none at all. */
    public Optional<PlantSignals> find() {
        return KINDS.stream()
                .filter(known -> known.kind().equalsIgnoreCase(requireNonNullElse(kind, BUILT_IN)))
                .findFirst();
    }

    static List<String> kinds() {
        return Stream.concat(Stream.of(BUILT_IN), KINDS.stream().map(PlantSignals::kind))
                .distinct()
                .toList();
    }
}
