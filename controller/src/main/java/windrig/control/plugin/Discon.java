package windrig.control.plugin;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import windrig.config.ControllerSpec;
import windrig.config.Scenario;
import windrig.config.foreign.ForeignFunction;
import windrig.config.input.Words;
import windrig.config.rotor.Rotor;
import windrig.control.Command;
import windrig.control.Controller;
import windrig.control.Measurement;
import windrig.control.estimate.WindEstimator;

/** A Bladed-style controller library: its calls, its messages and its log. */
public final class Discon implements Controller {
    private static final int TEXT_BYTES = 4096;
    private static final int PATH_BYTES = 8192;
    private static final int MOST_WARNINGS = 10;

    private final WindEstimator estimator;
    private final double periodS;
    private final ForeignFunction entry;
    private final Swap swap;
    private final ByteBuffer failure;
    private final ByteBuffer outputName;
    private final ByteBuffer message;
    private final byte[] ownOutputName;
    private final DisconInputs inputs;
    private final DisconOutputs outputs;
    private final Consumer<String> warnings;

    /** Its warnings so far without their numbers, so that one that is repeated with a new value is told once. */
    private final Set<String> heard = new HashSet<>();

    private @Nullable DisconLog log;
    private double lastTimeS = Double.NaN;
    private double pitchCommandRad;

    public Discon(Scenario scenario, ForeignFunction.Loader loader, Consumer<String> warnings) {
        this.warnings = warnings;
        ControllerSpec spec = scenario.controller();
        var rotor = new Rotor(scenario.believedTurbine());
        estimator = new WindEstimator(rotor, spec.estimatorGainMRad());
        periodS = scenario.controllerPeriodS();
        // DISCON(avrSWAP, aviFAIL, accINFILE, avcOUTNAME, avcMSG)
        entry = loader.load(
                requireNonNull(spec.library()),
                "DISCON",
                Float.BYTES * Swap.RECORDS,
                Integer.BYTES,
                PATH_BYTES,
                PATH_BYTES,
                TEXT_BYTES + 1);
        swap = new Swap(entry.argument(0));
        failure = entry.argument(1);
        outputName = entry.argument(3);
        message = entry.argument(4);
        ownOutputName = bytes(entry.folder().resolve("windrig.out"));
        inputs = new DisconInputs(scenario, rotor, swap);
        outputs = new DisconOutputs(scenario, swap, warnings);
        swap.put(49, TEXT_BYTES);
        swap.put(
                50,
                Swap.putText(entry.argument(2), bytes(requireNonNullElse(spec.parameterFile(), Path.of("DISCON.IN")))));
        swap.put(51, Swap.putText(outputName, ownOutputName));
        swap.put(62, DisconLog.MOST_VALUES);
        swap.put(63, DisconLog.FIRST_RECORD);
        swap.put(64, PATH_BYTES);
    }

    @Override
    public void step(Measurement in, Command out) {
        boolean first = Double.isNaN(lastTimeS);
        out.windEstimateMS = estimator.update(in);
        swap.put(1, first ? 0 : 1);
        swap.put(2, in.timeS);
        swap.put(3, first ? periodS : in.timeS - lastTimeS);
        inputs.put(in, first ? in.pitchRad : pitchCommandRad, out.windEstimateMS);
        // One that does not come back, or asks to stop, gets no last call.
        lastTimeS = Double.NaN;
        failure.putInt(0, 0);
        entry.call();
        if (failure.getInt(0) < 0) {
            throw new IllegalStateException("DISCON asked to stop: " + said());
        }
        if (failure.getInt(0) > 0 && heard.size() < MOST_WARNINGS && heard.add(said().replaceAll("[-+.\\d\\s]+", ""))) {
            warnings.accept("DISCON warned at " + Words.number(in.timeS, 9) + " s: " + said());
        }
        lastTimeS = in.timeS;
        outputs.get(out);
        pitchCommandRad = out.pitchRad;
        if (swap.get(65) >= 1) {
            log();
        }
    }

    private void log() {
        try {
            if (log == null) {
                log = new DisconLog(
                        entry.folder().resolve("windrig.log.csv"), Swap.text(outputName), (int) swap.get(65));
            }
            log.add(swap);
            Swap.putText(outputName, ownOutputName);
        } catch (IOException e) {
            throw new IllegalStateException("cannot write the library's log: " + e.getMessage(), e);
        }
    }

    private String said() {
        return Words.printable(Swap.text(message).strip().replaceAll("\\s+", " "));
    }

    @Override
    public void close() {
        try (entry;
                DisconLog written = log) {
            if (!Double.isNaN(lastTimeS)) {
                lastTimeS = Double.NaN;
                swap.put(1, -1);
                entry.call();
            }
        } catch (IOException e) {
            throw new IllegalStateException("cannot write the library's log: " + e.getMessage(), e);
        }
    }

    private static byte[] bytes(Path file) {
        return file.toAbsolutePath().toString().getBytes(StandardCharsets.UTF_8);
    }
}
