package windrig.rig.host;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import windrig.control.plugin.InProcessFunction;

/** The one function of a host process, mapped directly: JNA's general call takes some ten microseconds. */
public final class BoundFunction implements Guest {
    /** In C the caller clears the arguments away, so a function that takes fewer is unharmed. */
    private static final int ARGUMENTS = 8;

    private final Pointer[] at;

    /** The words are the library and the function. Throws an {@link UnsatisfiedLinkError} if either is not there. */
    public BoundFunction(List<String> words, List<ByteBuffer> arguments) {
        FunctionMapper toName = (loaded, method) -> words.get(1);
        Map<String, Object> options = new HashMap<>(InProcessFunction.OPENING);
        options.put(Library.OPTION_FUNCTION_MAPPER, toName);
        Native.register(BoundFunction.class, NativeLibrary.getInstance(words.get(0), options));
        at = Arrays.copyOf(
                arguments.stream().map(Native::getDirectBufferPointer).toArray(Pointer[]::new), ARGUMENTS);
    }

    @Override
    public void call() {
        invoke(at[0], at[1], at[2], at[3], at[4], at[5], at[6], at[7]);
    }

    private static native void invoke(
            Pointer a, Pointer b, Pointer c, Pointer d, Pointer e, Pointer f, Pointer g, Pointer h);
}
