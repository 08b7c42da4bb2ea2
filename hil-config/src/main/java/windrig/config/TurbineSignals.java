package windrig.config;

import windrig.config.SignalSpec.Role;
import windrig.config.math.Portable;

/** Signals beyond the standard ones that the rig and its controllers know by name. A plant declares those that it has. */
public final class TurbineSignals {
    public static final SignalSpec GENERATOR_SPEED = SignalSpec.of(
                    Role.MEASUREMENT, "generator_speed", "rad/s", "The model's generator speed", "as the rotor turns")
            .inOpenFast("GenSpeed", "rpm", 1 / Portable.RAD_S_PER_RPM);

    public static final SignalSpec SHAFT_TORQUE = SignalSpec.of(
                    Role.MEASUREMENT,
                    "shaft_torque",
                    "N m",
                    "Torque in the rotor's shaft",
                    "when the rotor drives, as OpenFAST's RotTorq")
            .inOpenFast("RotTorq", "kN-m", 1e-3);

    public static final SignalSpec FORE_AFT_ACCELERATION = SignalSpec.of(
                    Role.MEASUREMENT,
                    "tower_fore_aft_acceleration",
                    "m/s^2",
                    "Fore-aft tower-top acceleration",
                    "downwind, as OpenFAST's YawBrTAxp")
            .between(-30, 30)
            .inOpenFast("YawBrTAxp", "m/s^2", 1);

    public static final SignalSpec FORE_AFT_DISPLACEMENT = SignalSpec.of(
                    Role.TRUTH,
                    "tower_fore_aft_displacement",
                    "m",
                    "Fore-aft tower-top displacement",
                    "downwind, as OpenFAST's TTDspFA")
            .inOpenFast("TTDspFA", "m", 1);

    public static final SignalSpec FORE_AFT_MOMENT = SignalSpec.of(
                    Role.TRUTH,
                    "tower_fore_aft_moment",
                    "N m",
                    "Fore-aft tower base moment",
                    "downwind, as OpenFAST's TwrBsMyt")
            .inOpenFast("TwrBsMyt", "kN-m", 1e-3);

    public static final SignalSpec BRAKE = new SignalSpec(
            "brake_command", "", Role.COMMAND, "The share of the brake's full torque; 0 releases it", 0, 1, null);

    public static final SignalSpec CONTACTOR_OPEN = new SignalSpec(
            "contactor_open", "", Role.COMMAND, "1 takes the generator off the grid; 0 keeps it on", 0, 1, null);

    private TurbineSignals() {}
}
