package windrig.tools.run;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns Ctrl-C, SIGTERM and a closed terminal into a call, for as long as it is open. A shutdown hook would not do:
 * the serial library's own hook closes the ports while the bench is still ramping down.
 */
public final class Interrupts implements AutoCloseable {
    private final List<Runnable> restorers = new ArrayList<>();

    public Interrupts(Runnable action) {
        List.of("INT", "TERM", "HUP").forEach(name -> install(name, action));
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
