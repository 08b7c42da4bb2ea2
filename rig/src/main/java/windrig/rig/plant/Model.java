package windrig.rig.plant;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import windrig.rig.host.Guest;

/** The host's side of a foreign plant. Whatever one of its steps throws is sent to the rig as the plant's last words. */
public abstract class Model implements Guest {
    // The shared buffers, in order.
    static final int TURN = 0;
    static final int TEXT = 1;
    static final int INPUTS = 2;
    static final int OUTPUTS = 3;

    // What the rig writes into TURN, and then what the host does.
    static final int START = 1;
    static final int STEP = 2;
    static final int END = 3;
    static final int DONE = 4;
    static final int FAILED = 5;

    static final int TEXT_BYTES = 1 << 18;
    private static final int MOST_WARNINGS = 5;

    protected final DoubleBuffer inputs;
    protected final DoubleBuffer outputs;
    private final ByteBuffer turn;
    private final ByteBuffer text;

    /** By their words without the numbers, so that one that is repeated with a new time is kept once. */
    private final Map<String, String> warnings = new LinkedHashMap<>();

    protected Model(List<ByteBuffer> buffers) {
        turn = buffers.get(TURN);
        text = buffers.get(TEXT);
        inputs = buffers.get(INPUTS).asDoubleBuffer();
        outputs = buffers.get(OUTPUTS).asDoubleBuffer();
    }

    /** Loads the model and writes its outputs at time 0. What it returns is passed to the rig. */
    protected abstract String start();

    /** One period of the rig, with the inputs held. */
    protected abstract void step();

    protected abstract void end();

    /** Keeps the first few for the run's summary. Not for use before {@link #start} has returned. */
    protected final void warn(String warning) {
        if (warnings.size() < MOST_WARNINGS
                && warnings.putIfAbsent(warning.replaceAll("[-+.\\d\\s]+", ""), oneLine(warning)) == null) {
            say(String.join("\n", warnings.values()));
        }
    }

    @Override
    public final void call() {
        try {
            switch (turn.getInt(0)) {
                case START -> say(start());
                case STEP -> step();
                default -> end();
            }
            turn.putInt(0, DONE);
        } catch (RuntimeException | LinkageError e) {
            say(oneLine(String.valueOf(e.getMessage())));
            turn.putInt(0, FAILED);
        }
    }

    private void say(String words) {
        byte[] bytes = words.getBytes(StandardCharsets.UTF_8);
        int length = Math.min(bytes.length, TEXT_BYTES - Integer.BYTES);
        text.put(Integer.BYTES, bytes, 0, length).putInt(0, length);
    }

    static String heard(ByteBuffer text) {
        byte[] bytes = new byte[text.getInt(0)];
        text.get(Integer.BYTES, bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }

    private static String oneLine(String words) {
        return words.strip().replaceAll("\\s+", " ").replaceFirst("\\.$", "");
    }
}
