package windrig.rig.os;

import com.sun.jna.Memory;
import com.sun.jna.Platform;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;

/** This process's output descriptors, which Java does not show. */
public final class NativeOutput {
    private NativeOutput() {}

    /** Whether standard error is a terminal. On Windows it is taken not to be. */
    public static boolean isErrorTerminal() {
        try {
            return !Platform.isWindows() && Posix.isatty(2) == 1;
        } catch (LinkageError e) {
            return false;
        }
    }

    /** Keeps what a native library prints out of the results: points descriptor 1 at standard error, and returns a stream to the true standard output. */
    public static OutputStream divert() {
        if (Platform.isWindows()) {
            return new FileOutputStream(FileDescriptor.out);
        }
        int original = Posix.dup(1);
        Posix.dup2(2, 1);
        var one = new Memory(1);
        return new OutputStream() {
            @Override
            public void write(int b) {
                one.setByte(0, (byte) b);
                Posix.write(original, one, 1);
            }
        };
    }
}
