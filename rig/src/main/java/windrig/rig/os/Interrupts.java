package windrig.rig.os;

import com.sun.jna.NativeLong;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns Ctrl-C, SIGTERM and a closed terminal into a call, for as long as it is open. A shutdown hook would not do:
 * the serial library's own hook closes the ports while the bench is still ramping down.
 */
public final class Interrupts implements AutoCloseable {
    private static final int SIGINT = 2;

    private static volatile @Nullable Runnable outer;
    private static volatile boolean outerWasCalled;

    private final List<Runnable> restorers = new ArrayList<>();

    public Interrupts(Runnable action) {
        // A script's background jobs start with SIGINT ignored, and Java would then refuse to handle it.
        if (isInterruptIgnored()) {
            RealTime.call("signal", SIGINT, new NativeLong(0));
        }
        List.of("INT", "TERM", "HUP")
                .forEach(name -> install(name, () -> {
                    Optional.ofNullable(outer).ifPresent(Runnable::run);
                    action.run();
                }));
        if (outerWasCalled) {
            action.run();
        }
    }

    /** One that is called even while another is open within it. After that, any that opens within it is called at once. */
    public static Interrupts throughout(Runnable action) {
        outer = () -> {
            outerWasCalled = true;
            action.run();
        };
        var interrupts = new Interrupts(() -> {});
        interrupts.restorers.add(() -> {
            outer = null;
            outerWasCalled = false;
        });
        return interrupts;
    }

    private static boolean isInterruptIgnored() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/self/status"))) {
            return lines.filter(line -> line.startsWith("SigIgn:"))
                    .anyMatch(line -> (Character.digit(line.charAt(line.length() - 1), 16) & (1 << (SIGINT - 1))) != 0);
        } catch (IOException e) {
            return false;
        }
    }

    // By reflection, because naming sun.misc.Signal draws a warning that cannot be suppressed.
    private void install(String name, Runnable action) {
        try {
            Class<?> signalType = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            Method handle = signalType.getMethod("handle", signalType, handlerType);
            Object signal = signalType.getConstructor(String.class).newInstance(name);
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            Object previous = handle.invoke(
                    null,
                    signal,
                    MethodHandleProxies.asInterfaceInstance(
                            handlerType, MethodHandles.dropArguments(run, 0, signalType)));
            restorers.add(() -> {
                try {
                    handle.invoke(null, signal, previous);
                } catch (ReflectiveOperationException e) {
                    throw new LinkageError(name, e);
                }
            });
        } catch (ReflectiveOperationException e) {
            // Windows has no HUP. A run that is killed can still be recovered from its recording.
        }
    }

    @Override
    public void close() {
        restorers.forEach(Runnable::run);
    }
}
