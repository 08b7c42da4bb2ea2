package windrig.rig.os;

import com.sun.jna.Memory;
import com.sun.jna.Platform;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;

/** Keeps what a native library prints out of this process's results. */
public final class NativeOutput {
    private NativeOutput() {}

    /** Points descriptor 1 at standard error, and returns a stream to the true standard output. */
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
