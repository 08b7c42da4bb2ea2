package windrig.control.plugin;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import windrig.config.ControllerSpec;
import windrig.config.Scenario;
import windrig.config.SignalTable;
import windrig.config.TurbineSignals;
import windrig.config.TurbineSpec;
import windrig.config.foreign.ForeignFunction;
import windrig.config.input.Words;
import windrig.config.rotor.Rotor;
import windrig.control.Command;
import windrig.control.Controller;
import windrig.control.Measurement;
import windrig.control.estimate.WindEstimator;

/** A Bladed-style controller library. It is given the estimated wind as its hub wind speed, never the true one. */
public final class Discon implements Controller {
    private static final int SWAP_FLOATS = 4000;
    private static final int TEXT_BYTES = 4096;
    private static final int PATH_BYTES = 8192;

    /** In record 36, this asks for the torque of record 107. */
    private static final int BRAKE_BY_TORQUE = 16;

    private final TurbineSpec turbine;
    private final WindEstimator estimator;
    private final double periodS;
    private final ForeignFunction entry;
    private final ByteBuffer swap;
    private final ByteBuffer failure;
    private final ByteBuffer message;

    // Places among the measurements and the commands, or -1 where the plant has none.
    private final int generatorSpeed;
    private final int foreAft;
    private final int brake;
    private final int contactor;

    private double lastTimeS = Double.NaN;

    public Discon(Scenario scenario, ForeignFunction.Loader loader) {
        ControllerSpec spec = scenario.controller();
        turbine = scenario.believedTurbine();
        SignalTable signals = scenario.signals();
        // On a rigid shaft the rotor's sensor serves for both speeds, so that a fault on it reaches the library.
        generatorSpeed = signals.find(TurbineSignals.SHAFT_TORQUE) < 0
                ? -1
                : signals.measurementKeys().indexOf(TurbineSignals.GENERATOR_SPEED.key());
        foreAft = signals.measurementKeys().indexOf(TurbineSignals.FORE_AFT_ACCELERATION.key());
        brake = signals.commandKeys().indexOf(TurbineSignals.BRAKE.key());
        contactor = signals.commandKeys().indexOf(TurbineSignals.CONTACTOR_OPEN.key());
        estimator = new WindEstimator(new Rotor(turbine), spec.estimatorGainMRad());
        periodS = scenario.controllerPeriodS();
        // DISCON(avrSWAP, aviFAIL, accINFILE, avcOUTNAME, avcMSG)
        entry = loader.load(
                requireNonNull(spec.library()), "DISCON", 4 * SWAP_FLOATS, 4, PATH_BYTES, PATH_BYTES, TEXT_BYTES + 1);
        swap = entry.argument(0);
        failure = entry.argument(1);
        message = entry.argument(4);
        put(49, TEXT_BYTES);
        put(
                50,
                putText(
                        entry.argument(2),
                        requireNonNullElse(spec.parameterFile(), Path.of("DISCON.IN"))
                                .toAbsolutePath()
                                .toString()));
        put(51, putText(entry.argument(3), entry.folder().resolve("windrig.out").toString()));
        put(35, 1);
        put(61, 3);
    }

    @Override
    public void step(Measurement in, Command out) {
        boolean first = Double.isNaN(lastTimeS);
        double generatorSpeedRadS = measured(in, generatorSpeed, in.rotorSpeedRadS * turbine.gearRatio());
        out.windEstimateMS = estimator.update(in);
        put(1, first ? 0 : 1);
        put(2, in.timeS);
        put(3, first ? periodS : in.timeS - lastTimeS);
        put(4, in.pitchRad);
        put(33, in.pitchRad);
        put(34, in.pitchRad);
        put(14, in.generatorTorqueNm * generatorSpeedRadS);
        put(15, in.generatorTorqueNm * generatorSpeedRadS * turbine.generatorEfficiency());
        put(20, generatorSpeedRadS);
        put(21, in.rotorSpeedRadS);
        put(23, in.generatorTorqueNm);
        put(27, out.windEstimateMS);
        put(53, measured(in, foreAft, 0));
        // The generator's torque pushes the tower towards OpenFAST's −y.
        put(54, -in.towerAccelerationMS2);
        put(60, in.azimuthRad);
        // One that does not come back, or asks to stop, gets no last call.
        lastTimeS = Double.NaN;
        entry.call();
        if (failure.getInt(0) < 0) {
            throw new IllegalStateException(
                    "DISCON asked to stop: " + Words.printable(text(message).strip()));
        }
        lastTimeS = in.timeS;
        out.pitchRad = get(45);
        // Also without a contactor to open, as on a link too slow to carry it.
        out.torqueNm = get(35) == 0 ? 0 : get(47);
        command(out, contactor, get(35) == 0 ? 1 : 0);
        command(
                out,
                brake,
                get(36) == BRAKE_BY_TORQUE
                        ? Math.min(1, get(107) / Math.max(1, turbine.brakeTorqueNm()))
                        : get(36) == 0 ? 0 : 1);
    }

    private static double measured(Measurement in, int index, double otherwise) {
        return index < 0 || index >= in.count() || Double.isNaN(in.get(index)) ? otherwise : in.get(index);
    }

    private static void command(Command out, int index, double value) {
        if (index >= 0 && index < out.count()) {
            out.set(index, value);
        }
    }

    @Override
    public void close() {
        try (entry) {
            if (!Double.isNaN(lastTimeS)) {
                lastTimeS = Double.NaN;
                put(1, -1);
                entry.call();
            }
        }
    }

    // Records are numbered from 1, as in Bladed's manual.
    private void put(int record, double value) {
        swap.putFloat(4 * (record - 1), (float) value);
    }

    private double get(int record) {
        return swap.getFloat(4 * (record - 1));
    }

    private static String text(ByteBuffer from) {
        return StandardCharsets.UTF_8.decode(from.duplicate()).toString().split("\0", 2)[0];
    }

    // Returns its length with the closing zero.
    private static int putText(ByteBuffer into, String value) {
        byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
        into.put(0, bytes);
        return bytes.length + 1;
    }
}
