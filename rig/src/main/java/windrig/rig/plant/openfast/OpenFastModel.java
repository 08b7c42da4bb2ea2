package windrig.rig.plant.openfast;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windrig.plant.deck.DeckFiles;
import windrig.rig.plant.Model;

/**
 * Steps OpenFAST's library, in the host. Commands reach ServoDyn as if from a Bladed-style controller, which is the only
 * way that the released library takes them. The outputs are the records that ServoDyn gave that controller, and then
 * every channel.
 */
public final class OpenFastModel extends Model {
    /** The library that the deck's copy names. */
    static final String BRIDGE = DeckFiles.RESERVED + "-bridge.so";

    // The inputs. Three pitches follow the last.
    static final int TORQUE = 0;
    static final int BRAKE = 1;
    static final int YAW_RATE = 2;
    static final int PITCH = 3;
    static final int INPUT_COUNT = PITCH + 3;

    static final int RECORDS = 112;
    static final int MOST_CHANNELS = 4000;

    private static final int TEXT_BYTES = 1025;
    private static final int NAME_BYTES = 20;
    private static final int UNUSED_INPUTS = 51;
    private static final int SEVERE = 3;
    private static final int FATAL = 4;

    private static final int BRAKE_BY_TORQUE = 16;

    /** Bladed's entry, without the arguments that are of no use here. */
    public interface Discon extends Callback {
        void invoke(Pointer swap, Pointer failure);
    }

    private final Path library;
    private final String deck;
    private final int stepsPerTick;
    private final Discon discon = this::exchange;
    private final float[] records = new float[RECORDS];
    private final Memory turbine = zeros(Integer.BYTES);
    private final Memory inputCount = zeros(Integer.BYTES);
    private final Memory unusedInputs = zeros(Double.BYTES * UNUSED_INPUTS);
    private final Memory channelCount = zeros(Integer.BYTES);
    private final Memory channels = zeros(Double.BYTES * MOST_CHANNELS);
    private final Memory flag = zeros(1);
    private final Memory status = zeros(Integer.BYTES);
    private final Memory message = zeros(2 * TEXT_BYTES);
    private int abortLevel = FATAL;
    private boolean started;

    /** The words are the library, the deck in the working folder, and how many of its steps make a tick. */
    public OpenFastModel(List<String> words, List<ByteBuffer> buffers) {
        super(buffers);
        library = Path.of(words.get(0));
        deck = words.get(1);
        stepsPerTick = Integer.parseInt(words.get(2));
    }

    /** Returns the channels' names, one to a line. */
    @Override
    protected String start() {
        Native.register(Functions.class, NativeLibrary.getInstance(library.toString(), Functions.OPTIONS));
        buildBridge();
        Memory one = zeros(Integer.BYTES);
        one.setInt(0, 1);
        Functions.allocateTurbines(one, status, message);
        check();
        Memory file = zeros(TEXT_BYTES);
        file.setString(0, deck);
        Memory level = zeros(Integer.BYTES);
        Memory time = zeros(Double.BYTES);
        Memory names = zeros(NAME_BYTES * MOST_CHANNELS + 1);
        Functions.sizes(
                turbine,
                file,
                level,
                channelCount,
                time,
                zeros(Double.BYTES),
                zeros(Double.BYTES),
                status,
                message,
                names,
                null,
                null);
        abortLevel = level.getInt(0);
        check();
        inputCount.setInt(0, UNUSED_INPUTS);
        Functions.start(turbine, inputCount, channelCount, unusedInputs, channels, status, message);
        check();
        report();
        started = true;
        return IntStream.range(0, channelCount.getInt(0))
                .mapToObj(i -> new String(
                                names.getByteArray((long) NAME_BYTES * i, NAME_BYTES), StandardCharsets.ISO_8859_1)
                        .strip())
                .collect(Collectors.joining("\n"));
    }

    private void buildBridge() {
        Pointer entry = CallbackReference.getFunctionPointer(discon);
        Path bridge = Path.of(BRIDGE).toAbsolutePath();
        try {
            Bridge.write(bridge, library, Pointer.nativeValue(entry));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (Pointer.nativeValue(NativeLibrary.getInstance(bridge.toString()).getFunction("DISCON"))
                != Pointer.nativeValue(entry)) {
            throw new IllegalStateException(
                    "this system's loader cannot link the controller; it takes glibc 2.28 or later");
        }
    }

    @Override
    protected void step() {
        for (int i = 0; i < stepsPerTick; i++) {
            Functions.update(turbine, inputCount, channelCount, unusedInputs, channels, flag, status, message);
            check();
        }
        report();
    }

    @Override
    protected void end() {
        // With true it would end the process.
        flag.setByte(0, (byte) 0);
        Functions.end(turbine, flag);
    }

    private void exchange(Pointer swap, Pointer failure) {
        swap.read(0, records, 0, RECORDS);
        put(swap, 35, 1);
        put(swap, 36, BRAKE_BY_TORQUE);
        put(swap, 107, inputs.get(BRAKE));
        put(swap, 47, inputs.get(TORQUE));
        put(swap, 48, inputs.get(YAW_RATE));
        for (int blade = 0; blade < 3; blade++) {
            put(swap, 42 + blade, inputs.get(PITCH + blade));
        }
        failure.setInt(0, 0);
    }

    private static void put(Pointer swap, int record, double value) {
        swap.setFloat(Float.BYTES * (record - 1L), (float) value);
    }

    private void report() {
        for (int i = 0; i < RECORDS; i++) {
            outputs.put(i, records[i]);
        }
        for (int i = channelCount.getInt(0) - 1; i >= 0; i--) {
            outputs.put(RECORDS + i, channels.getDouble((long) Double.BYTES * i));
        }
    }

    private void check() {
        int level = status.getInt(0);
        if (level == 0) {
            return;
        }
        String words = message.getString(0, "ISO-8859-1");
        System.out.println(words.strip());
        // Each message starts with the routines that passed it on. A fatal one comes last, after any that are routine.
        List<String> parts = List.of(words.strip().split("(?m)^\\s*:?(\\w+(\\(.*?\\))?:+)+(?=\\S)"));
        if (level >= abortLevel) {
            throw new IllegalStateException(parts.get(parts.size() - 1));
        }
        // Milder ones stay in the log. So does the wake model's note that it has reached its own limit.
        if (level >= SEVERE && started) {
            parts.stream()
                    .filter(part -> !part.isBlank() && !part.contains("limiting time-varying tau1"))
                    .forEach(this::warn);
        }
    }

    private static Memory zeros(long bytes) {
        var memory = new Memory(bytes);
        memory.clear();
        return memory;
    }

    /** The functions of FAST_Library.h, whose arguments are all pointers. */
    private static final class Functions {
        static final Map<String, Object> OPTIONS =
                Map.of(Library.OPTION_FUNCTION_MAPPER, (FunctionMapper) (loaded, method) ->
                        "FAST_" + Character.toUpperCase(method.getName().charAt(0))
                                + method.getName().substring(1));

        private Functions() {}

        static native void allocateTurbines(Pointer count, Pointer status, Pointer message);

        static native void sizes(
                Pointer turbine,
                Pointer file,
                Pointer abortLevel,
                Pointer channelCount,
                Pointer step,
                Pointer outputStep,
                Pointer length,
                Pointer status,
                Pointer message,
                Pointer names,
                @Nullable Pointer newLength,
                @Nullable Pointer initialInputs);

        static native void start(
                Pointer turbine,
                Pointer inputCount,
                Pointer channelCount,
                Pointer inputs,
                Pointer channels,
                Pointer status,
                Pointer message);

        static native void update(
                Pointer turbine,
                Pointer inputCount,
                Pointer channelCount,
                Pointer inputs,
                Pointer channels,
                Pointer endedEarly,
                Pointer status,
                Pointer message);

        static native void end(Pointer turbine, Pointer stopsProgram);
    }
}
