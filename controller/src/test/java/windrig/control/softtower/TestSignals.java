package windrig.control.softtower;

import java.util.List;
import windrig.config.PlantSignals;
import windrig.config.PlantSpec;
import windrig.config.Scenario;
import windrig.config.SignalSpec;
import windrig.config.TurbineSignals;

/** This module has no plant, so its tests declare the signals that one would. */
public final class TestSignals implements PlantSignals {
    @Override
    public String kind() {
        return PlantSpec.BUILT_IN;
    }

    @Override
    public List<SignalSpec> declare(Scenario scenario) {
        return scenario.isFlexible()
                ? List.of(TurbineSignals.GENERATOR_SPEED, TurbineSignals.FORE_AFT_ACCELERATION, TurbineSignals.BRAKE)
                : List.of(TurbineSignals.BRAKE);
    }
}
