package windrig.rig.assembly;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import windrig.config.FaultSpec;
import windrig.config.Scenario;
import windrig.config.rotor.Rotor;
import windrig.control.baseline.TorqueSchedule;
import windrig.plant.PlantKind;
import windrig.rig.event.TripLog;
import windrig.rig.loop.fault.Faults;

/** Answers a plant's questions from the run's faults and the baseline's torque schedule. */
record RunSurroundings(
        Scenario scenario,
        Faults faults,
        TripLog trips,
        @Nullable Path folder,
        boolean isRealTime) implements PlantKind.Surroundings {
    @Override
    public double steadyTorqueNm(double speedRadS) {
        return new TorqueSchedule(new Rotor(scenario.believedTurbine())).torqueNm(speedRadS);
    }

    @Override
    public boolean isEnding() {
        return trips.isTripped();
    }

    @Override
    public boolean hasFaults() {
        return !faults.isEmpty();
    }

    @Override
    public @Nullable FaultSpec acting(FaultSpec.Kind kind, long tick) {
        return faults.acting(kind, FaultSpec.Target.CONTROLLER, tick);
    }
}
