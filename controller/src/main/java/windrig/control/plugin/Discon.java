package windrig.control.plugin;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import windrig.config.ControllerSpec;
import windrig.config.Scenario;
import windrig.config.TurbineSpec;
import windrig.config.input.BadInputException;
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
    private static final Set<Path> LOADED = ConcurrentHashMap.newKeySet();

    private final TurbineSpec turbine;
    private final WindEstimator estimator;
    private final double periodS;
    private final Path scratch;
    private final NativeLibrary library;
    private final com.sun.jna.Function entry;
    private final Memory swap = zeroed(4L * SWAP_FLOATS);
    private final Memory failure = zeroed(4);
    private final Memory message = zeroed(TEXT_BYTES + 1);
    private final Object[] arguments;
    private double lastTimeS = Double.NaN;

    public Discon(Rotor rotor, Scenario scenario) {
        ControllerSpec spec = scenario.controller();
        Path file = requireNonNull(spec.library());
        turbine = rotor.spec();
        estimator = new WindEstimator(rotor, spec.estimatorGainMRad());
        periodS = scenario.controllerPeriodS();
        try {
            Path real = file.toRealPath();
            scratch = Files.createTempDirectory("windrig-discon");
            // Such libraries keep their state in static variables, so each further run needs a copy of its own.
            Path own = LOADED.add(real) ? real : Files.copy(real, scratch.resolve(String.valueOf(real.getFileName())));
            // RTLD_LAZY alone, so that copies do not share symbols.
            library = NativeLibrary.getInstance(
                    own.toString(),
                    Platform.isWindows() ? Map.of() : Map.of(Library.OPTION_OPEN_FLAGS, Platform.isMac() ? 5 : 1));
            entry = library.getFunction("DISCON");
        } catch (IOException e) {
            throw BadInputException.unreadable(file, e);
        } catch (UnsatisfiedLinkError e) {
            throw new BadInputException(
                    file,
                    "is not a library for this machine that exports DISCON: "
                            + String.valueOf(e.getMessage()).lines().limit(2).collect(Collectors.joining(" ")));
        }
        Memory parameters = text(
                spec.parameterFile() == null
                        ? "DISCON.IN"
                        : spec.parameterFile().toString());
        Memory rootName = text(scratch.resolve("windrig.out").toString());
        arguments = new Object[] {swap, failure, parameters, rootName, message};
        put(49, TEXT_BYTES);
        put(50, (double) parameters.size());
        put(51, (double) rootName.size());
        put(61, 3);
    }

    @Override
    public void step(Measurement in, Command out) {
        boolean first = Double.isNaN(lastTimeS);
        double generatorSpeedRadS = in.rotorSpeedRadS * turbine.gearRatio();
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
        put(54, in.towerAccelerationMS2);
        put(60, in.azimuthRad);
        lastTimeS = in.timeS;
        entry.invokeVoid(arguments);
        if (failure.getInt(0) < 0) {
            lastTimeS = Double.NaN;
            throw new IllegalStateException("DISCON asked to stop: "
                    + Words.printable(message.getString(0).strip()));
        }
        out.pitchRad = get(45);
        out.torqueNm = get(47);
    }

    @Override
    public void close() {
        if (!Double.isNaN(lastTimeS)) {
            lastTimeS = Double.NaN;
            put(1, -1);
            entry.invokeVoid(arguments);
        }
        library.close();
        File folder = scratch.toFile();
        Arrays.stream(requireNonNullElse(folder.listFiles(), new File[0])).forEach(File::delete);
        folder.delete();
    }

    // Records are numbered from 1, as in Bladed's manual.
    private void put(int record, double value) {
        swap.setFloat(4L * (record - 1), (float) value);
    }

    private double get(int record) {
        return swap.getFloat(4L * (record - 1));
    }

    private static Memory zeroed(long bytes) {
        var memory = new Memory(bytes);
        memory.clear();
        return memory;
    }

    private static Memory text(String value) {
        byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
        Memory memory = zeroed(bytes.length + 1L);
        memory.write(0, bytes, 0, bytes.length);
        return memory;
    }
}
