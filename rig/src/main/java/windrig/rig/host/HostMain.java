package windrig.rig.host;

import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import windrig.rig.os.Clock;
import windrig.rig.os.Interrupts;
import windrig.rig.os.RealTime;

/** The host process: it makes one guest, and calls it whenever the shared memory says so. */
final class HostMain {
    private static final int LINE_BUFFERED = 1;

    private HostMain() {}

    /** The shared file, its buffers' sizes, a real-time priority and a processor or -1; then the guest, and its words. */
    public static void main(String[] words) throws IOException, ReflectiveOperationException {
        var memory = new SharedMemory(
                Path.of(words[0]),
                Arrays.stream(words[1].split(",")).mapToInt(Integer::parseInt).toArray());
        RealTime.start("parent", HostMain::followParent);
        // Ctrl-C reaches the whole process group, but the guest must go on until the bench has stopped.
        try (var interrupts = new Interrupts(() -> {})) {
            flushEveryLine();
            Guest guest;
            try {
                guest = Class.forName(words[4])
                        .asSubclass(Guest.class)
                        .getConstructor(List.class, List.class)
                        .newInstance(List.of(words).subList(5, words.length), memory.arguments);
            } catch (InvocationTargetException e) {
                System.out.println(e.getTargetException().getMessage());
                memory.set(SharedMemory.ANSWERS, SharedMemory.OVER);
                return;
            }
            int cpu = Integer.parseInt(words[3]);
            RealTime.raise(Integer.parseInt(words[2]));
            RealTime.pin(cpu < 0 ? null : cpu);
            serve(memory, guest);
        }
    }

    private static void serve(SharedMemory memory, Guest guest) throws IOException {
        for (int answered = 1; ; answered = SharedMemory.next(answered)) {
            memory.set(SharedMemory.ANSWERS, answered);
            while (!memory.changesSoon(SharedMemory.CALLS, answered)) {
                memory.set(SharedMemory.ASLEEP, 1);
                if (memory.get(SharedMemory.CALLS) == answered && System.in.read() < 0) {
                    WorkFolder.removeLinks(Path.of("").toAbsolutePath());
                    return;
                }
                memory.set(SharedMemory.ASLEEP, 0);
            }
            if (memory.get(SharedMemory.CALLS) == SharedMemory.OVER) {
                return;
            }
            guest.call();
        }
    }

    // Or what C had printed just before a crash or a hang would be lost.
    private static void flushEveryLine() {
        if (Platform.isLinux()) {
            NativeLibrary c = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
            c.getFunction("setvbuf").invokeInt(new Object[] {
                c.getGlobalVariableAddress("stdout").getPointer(0), null, LINE_BUFFERED, new NativeLong(0)
            });
        }
    }

    // A library that hangs must not outlive the run.
    private static void followParent() {
        Optional<ProcessHandle> parent = ProcessHandle.current().parent();
        while (ProcessHandle.current().parent().equals(parent)) {
            Clock.pause(0.2);
        }
        WorkFolder.removeLinks(Path.of("").toAbsolutePath());
        Runtime.getRuntime().halt(1);
    }
}
