package windrig.rig.plant.fmu;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windrig.control.plugin.InProcessFunction;
import windrig.rig.plant.Model;

/** Steps an FMU for co-simulation, in the host. The two versions of FMI differ only in their calls' arguments. */
public final class FmuModel extends Model {
    private static final int WARNING = 1;
    private static final int CO_SIMULATION = 1;
    private static final int MESSAGE_BYTES = 2048;

    /** FMI 2's logger takes a printf format. Its further arguments lie where these do, and are passed on as they came. */
    public interface Logger2 extends Callback {
        @SuppressWarnings("checkstyle:ParameterNumber")
        void invoke(
                Pointer own,
                Pointer name,
                int status,
                Pointer category,
                Pointer format,
                long a,
                long b,
                long c,
                long d,
                long e,
                long f,
                double u,
                double v,
                double w,
                double x,
                double y,
                double z);
    }

    public interface Logger3 extends Callback {
        void invoke(Pointer own, int status, Pointer category, Pointer message);
    }

    /** Variables of one type, which cross in one call. */
    private record Group(ValueType type, int[] slots, Memory references, Memory values) {}

    private final List<String> words;
    private final boolean isVersion3;
    private final double stepS;
    private final List<Group> parameters;
    private final List<Group> inputGroups;
    private final List<Group> outputGroups;
    private final Logger2 logger2 = (own, name, status, category, format, a, b, c, d, e, f, u, v, w, x, y, z) ->
            log(status, printed(format, a, b, c, d, e, f, u, v, w, x, y, z));
    private final Logger3 logger3 = (own, status, category, message) -> log(status, message.getString(0, "UTF-8"));

    /** FMI 2's table of callbacks, or what FMI 3 tells of a step. */
    private final Memory scratch = new Memory(5L * Long.BYTES);

    private @Nullable NativeLibrary library;
    private @Nullable Pointer instance;
    private String complaint = "";
    private long steps = -1;

    /** The words are the binary, its resources, the version, the token, the step, the inputs and the outputs. */
    public FmuModel(List<String> words, List<ByteBuffer> buffers) {
        super(buffers);
        this.words = words;
        isVersion3 = words.get(2).equals("3");
        stepS = Double.parseDouble(words.get(4));
        parameters = groups(words.get(5), true);
        inputGroups = groups(words.get(5), false);
        outputGroups = groups(words.get(6), false);
    }

    // Each slot is TYPE:reference:isParameter.
    private static List<Group> groups(String text, boolean ofParameters) {
        List<String[]> slots =
                Arrays.stream(text.split(",")).map(slot -> slot.split(":")).toList();
        List<Group> groups = new ArrayList<>();
        for (ValueType type : ValueType.values()) {
            int[] own = IntStream.range(0, slots.size())
                    .filter(i -> slots.get(i)[0].equals(type.name())
                            && Boolean.parseBoolean(slots.get(i)[2]) == ofParameters)
                    .toArray();
            if (own.length > 0) {
                var references = new Memory((long) Integer.BYTES * own.length);
                references.write(
                        0,
                        Arrays.stream(own)
                                .map(i -> (int) Long.parseLong(slots.get(i)[1]))
                                .toArray(),
                        0,
                        own.length);
                groups.add(new Group(type, own, references, new Memory((long) Long.BYTES * own.length)));
            }
        }
        return groups;
    }

    @Override
    protected String start() {
        try {
            library = NativeLibrary.getInstance(words.get(0), InProcessFunction.OPENING);
        } catch (UnsatisfiedLinkError e) {
            throw new IllegalStateException(
                    "its binary cannot be loaded: "
                            + String.valueOf(e.getMessage())
                                    .lines()
                                    .skip(1)
                                    .findFirst()
                                    .orElse(""),
                    e);
        }
        instance = instantiate();
        if (instance == null) {
            throw new IllegalStateException("it made no instance" + complaint);
        }
        set(parameters);
        if (isVersion3) {
            call("EnterInitializationMode", instance, (byte) 0, 0.0, 0.0, (byte) 0, 0.0);
        } else {
            call("SetupExperiment", instance, 0, 0.0, 0.0, 0, 0.0);
            call("EnterInitializationMode", instance);
        }
        set(inputGroups);
        call("ExitInitializationMode", instance);
        get();
        steps = 0;
        return "";
    }

    private @Nullable Pointer instantiate() {
        scratch.clear();
        if (isVersion3) {
            byte no = 0;
            return function("InstantiateCoSimulation").invokePointer(new Object[] {
                "windrig", words.get(3), words.get(1) + "/", no, no, no, no, null, 0L, null, logger3, null
            });
        }
        NativeLibrary c = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
        scratch.write(
                0,
                new Pointer[] {
                    CallbackReference.getFunctionPointer(logger2), c.getFunction("calloc"), c.getFunction("free")
                },
                0,
                3);
        String resources = Path.of(words.get(1)).toUri().toString().replaceFirst("/$", "");
        return function("Instantiate")
                .invokePointer(new Object[] {"windrig", CO_SIMULATION, words.get(3), resources, scratch, 0, 0});
    }

    @Override
    protected void step() {
        set(inputGroups);
        double timeS = steps++ * stepS;
        // So that each step ends exactly where the next starts.
        double lengthS = steps * stepS - timeS;
        if (isVersion3) {
            scratch.clear();
            call(
                    "DoStep",
                    instance,
                    timeS,
                    lengthS,
                    (byte) 1,
                    scratch,
                    scratch.share(1),
                    scratch.share(2),
                    scratch.share(Long.BYTES));
            if (scratch.getByte(1) != 0) {
                throw new IllegalStateException("it asks to end the simulation" + complaint);
            }
        } else {
            call("DoStep", instance, timeS, lengthS, 1);
        }
        get();
    }

    @Override
    protected void end() {
        call("Terminate", instance);
        function("FreeInstance").invokeVoid(new Object[] {instance});
    }

    private void set(List<Group> groups) {
        for (Group group : groups) {
            for (int i = 0; i < group.slots.length; i++) {
                group.type.write(group.values, i, inputs.get(group.slots[i]));
            }
            transfer("Set", group);
        }
    }

    private void get() {
        for (Group group : outputGroups) {
            transfer("Get", group);
            for (int i = 0; i < group.slots.length; i++) {
                outputs.put(group.slots[i], group.type.read(group.values, i));
            }
        }
    }

    // FMI 2 has no last argument, and is unharmed by one.
    private void transfer(String way, Group group) {
        long count = group.slots.length;
        call(way + group.type.tag, instance, group.references, count, group.values, count);
    }

    private void call(String name, @Nullable Object... arguments) {
        int status = function(name).invokeInt(arguments);
        if (status > WARNING) {
            throw new IllegalStateException(function(name).getName() + " gave status " + status + complaint);
        }
    }

    private com.sun.jna.Function function(String name) {
        return requireNonNull(library).getFunction("fmi" + words.get(2) + name);
    }

    private void log(int status, String message) {
        System.out.println(message);
        if (status >= WARNING) {
            complaint = ": " + message;
        }
        if (status == WARNING && steps >= 0) {
            warn(message);
        }
    }

    private static String printed(Pointer format, Object... values) {
        var text = new Memory(MESSAGE_BYTES);
        NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
                .getFunction("snprintf")
                .invokeInt(Stream.concat(Stream.of(text, (long) MESSAGE_BYTES, format), Arrays.stream(values))
                        .toArray());
        return text.getString(0, "UTF-8");
    }
}
