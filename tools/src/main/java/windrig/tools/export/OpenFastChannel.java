package windrig.tools.export;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import windrig.config.Signal;
import windrig.config.TurbineSpec;
import windrig.config.input.BadInputException;
import windrig.config.math.Portable;

/** A signal under OpenFAST's name, with the factor to OpenFAST's unit. */
record OpenFastChannel(Signal signal, String name, String unit, ToDoubleFunction<TurbineSpec> factor) {
    static final List<OpenFastChannel> ALL = List.of(
            new OpenFastChannel(Signal.TIME_S, "Time", "s", 1),
            new OpenFastChannel(Signal.WIND_M_S, "Wind1VelX", "m/s", 1),
            new OpenFastChannel(Signal.ROTOR_SPEED_RAD_S, "RotSpeed", "rpm", 1 / Portable.RAD_S_PER_RPM),
            new OpenFastChannel(
                    Signal.ROTOR_SPEED_RAD_S,
                    "GenSpeed",
                    "rpm",
                    turbine -> turbine.gearRatio() / Portable.RAD_S_PER_RPM),
            new OpenFastChannel(Signal.AZIMUTH_RAD, "Azimuth", "deg", 180 / Math.PI),
            new OpenFastChannel(Signal.GENERATOR_TORQUE_NM, "GenTq", "kN-m", 1e-3),
            new OpenFastChannel(Signal.PITCH_RAD, "BldPitch1", "deg", 180 / Math.PI),
            new OpenFastChannel(Signal.TOWER_DISPLACEMENT_M, "TTDspSS", "m", 1),
            new OpenFastChannel(Signal.TOWER_ACCELERATION_M_S2, "YawBrTAyp", "m/s^2", 1),
            new OpenFastChannel(Signal.TOWER_BASE_MOMENT_NM, "TwrBsMxt", "kN-m", 1e-3),
            new OpenFastChannel(Signal.POWER_W, "HSShftPwr", "kW", 1e-3),
            new OpenFastChannel(Signal.POWER_W, "GenPwr", "kW", turbine -> 1e-3 * turbine.generatorEfficiency()));

    OpenFastChannel(Signal signal, String name, String unit, double factor) {
        this(signal, name, unit, turbine -> factor);
    }

    static Optional<OpenFastChannel> named(String name) {
        return ALL.stream()
                .filter(channel -> channel.name.equalsIgnoreCase(name.strip()))
                .findFirst();
    }

    static OpenFastChannel of(Signal signal) {
        return ALL.stream()
                .filter(channel -> channel.signal == signal)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "OpenFAST has no channel for " + signal.key() + "; leave it out, or export it as CSV or MAT"));
    }
}
