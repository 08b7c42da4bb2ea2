package windrig.rig.plant;

import java.util.List;
import windrig.plant.PlantKind;
import windrig.config.Scenario;
/** A kind of plant that runs in a host. */
public interface HostedKind extends PlantKind {
    /** The assignments that would run it at this rate, at the least cost. */
    List<String> settingsFor(int rateHz);

    /** How many of its own steps make one of the rig's. */
    int stepsPerTick(Scenario scenario);

    @Override
    default boolean canRehearse() {
        return false;
    }
}
