package windrig.config;

import java.util.List;
import java.util.Set;
import windrig.config.toml.Layers;

/** What a kind of plant declares. Each is a service on the class path, so that a scenario can be checked against it. */
public interface PlantSignals {
    /** Its spelling as {@code plant.kind}. */
    String kind();

    /** Those beside the standard ones. */
    List<SignalSpec> declare(Scenario scenario);

    /** Adds what the plant's own files say, so that the stored scenario can be opened without them. */
    default void complete(Layers layers) {}

    /** The faults that it cannot take. */
    default Set<FaultSpec.Kind> refusedFaults(Scenario scenario) {
        return Set.of();
    }
}
