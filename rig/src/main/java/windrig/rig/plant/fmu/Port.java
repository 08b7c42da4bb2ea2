package windrig.rig.plant.fmu;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windrig.config.PlantSpec;
import windrig.config.Scenario;
import windrig.config.Signal;
import windrig.config.SignalSpec;
import windrig.config.TurbineSignals;

/** A signal that a variable of an FMU can be. */
record Port(
        String name, String unit, Port.Way way, @Nullable SignalSpec declared) {
    enum Way {
        /** To an input of the FMU. */
        IN,
        /** From an output, or any other variable. */
        OUT,
        /** The rig's if the variable is an input, and otherwise the model's own. */
        EITHER,
        /** To a parameter, once. */
        START
    }

    static final Port WIND = standard("wind", Signal.WIND_M_S, Way.EITHER);
    static final Port ROTOR_SPEED = standard("rotor_speed", Signal.ROTOR_SPEED_RAD_S, Way.OUT);
    static final Port AZIMUTH = standard("azimuth", Signal.AZIMUTH_RAD, Way.OUT);
    static final Port TORQUE = standard("generator_torque", Signal.GENERATOR_TORQUE_NM, Way.IN);
    static final Port PITCH = standard("pitch", Signal.PITCH_RAD, Way.EITHER);
    static final Port PITCH_COMMAND = standard("pitch_command", Signal.PITCH_COMMAND_RAD, Way.IN);
    static final Port GENERATOR_SPEED = of(TurbineSignals.GENERATOR_SPEED);
    static final Port BRAKE = of(TurbineSignals.BRAKE);
    static final Port START_SPEED = new Port("start_speed", "rad/s", Way.START, null);
    static final Port START_PITCH = new Port("start_pitch", "rad", Way.START, null);
    static final List<Port> TOWER = List.of(
            standard("tower_displacement", Signal.TOWER_DISPLACEMENT_M, Way.OUT),
            standard("tower_acceleration", Signal.TOWER_ACCELERATION_M_S2, Way.OUT),
            standard("tower_base_moment", Signal.TOWER_BASE_MOMENT_NM, Way.OUT));

    static final List<Port> ALL = Stream.of(
                    Stream.of(
                            WIND,
                            ROTOR_SPEED,
                            AZIMUTH,
                            TORQUE,
                            PITCH,
                            PITCH_COMMAND,
                            GENERATOR_SPEED,
                            BRAKE,
                            START_SPEED,
                            START_PITCH),
                    TOWER.stream(),
                    Stream.of(
                                    TurbineSignals.FORE_AFT_DISPLACEMENT,
                                    TurbineSignals.FORE_AFT_ACCELERATION,
                                    TurbineSignals.FORE_AFT_MOMENT,
                                    TurbineSignals.SHAFT_TORQUE)
                            .map(Port::of),
                    TurbineSignals.FURTHER.stream().map(Port::of))
            .flatMap(ports -> ports)
            .toList();

    private static Port standard(String name, Signal signal, Way way) {
        return new Port(name, signal.unit(), way, null);
    }

    private static Port of(SignalSpec spec) {
        return new Port(spec.name(), spec.unit(), spec.role() == SignalSpec.Role.COMMAND ? Way.IN : Way.OUT, spec);
    }

    /** Its name with its unit. */
    String key() {
        return SignalSpec.of(SignalSpec.Role.TRUTH, name, unit, "", "").key();
    }

    /** With its unit or without, and however its words are joined. */
    boolean isCalled(String other) {
        return Stream.of(name, key()).anyMatch(own -> bare(own).equalsIgnoreCase(bare(other)));
    }

    /** Its line of {@code [plant.signals]}. */
    Optional<PlantSpec.Variable> in(Scenario scenario) {
        return lines(scenario).entrySet().stream()
                .filter(line -> isCalled(line.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    static Map<String, PlantSpec.Variable> lines(Scenario scenario) {
        PlantSpec.Signals signals = scenario.plant().signals();
        return signals == null ? Map.of() : signals.others();
    }

    private static String bare(String name) {
        return name.replaceAll("[_\\s]", "");
    }
}
