package windrig.rig.plant;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import windrig.config.BenchSpec;
import windrig.config.RunSpec;
import windrig.config.Scenario;
import windrig.config.input.Words;
import windrig.plant.PlantKind;
import windrig.rig.event.PlantFailure;
import windrig.rig.host.NativeHost;
import windrig.rig.host.WorkFolder;
import windrig.rig.os.Clock;

/** The rig's side of a foreign plant: its process, and one step at a time by a deadline. A step allocates nothing. */
public final class ModelHost implements AutoCloseable {
    private static final double LONGEST_START_S = 1800;
    private static final double LONGEST_UNPACED_STEP_S = 60;
    private static final double LONGEST_END_S = 5;

    /**
     * What to run.
     *
     * @param name of the model, for messages
     * @param wording puts the model's own messages in the user's terms
     */
    public record Launch(
            String name,
            Class<? extends Model> model,
            List<String> words,
            int inputs,
            int outputs,
            UnaryOperator<String> wording) {}

    public final DoubleBuffer inputs;
    public final DoubleBuffer outputs;
    private final Launch launch;
    private final NativeHost host;
    private final ByteBuffer turn;
    private final ByteBuffer text;
    private final PlantFailure failure = new PlantFailure(this::lastWords);
    private double limitS = LONGEST_START_S;
    private LongPredicate givesUp = waitedNs -> false;
    private boolean running;
    private boolean lost;
    private long lastCallNs;
    private @Nullable String lastWords;

    ModelHost(Launch launch, WorkFolder folder, @Nullable RunSpec realTime) throws IOException {
        this.launch = launch;
        int[] bytes = {
            Integer.BYTES,
            Model.TEXT_BYTES,
            Double.BYTES * Math.max(1, launch.inputs),
            Double.BYTES * Math.max(1, launch.outputs)
        };
        host = new NativeHost(launch.model, launch.words, bytes, folder, realTime);
        turn = host.argument(Model.TURN);
        text = host.argument(Model.TEXT);
        inputs = host.argument(Model.INPUTS).asDoubleBuffer();
        outputs = host.argument(Model.OUTPUTS).asDoubleBuffer();
    }

    /** Returns what the model says of itself. If it does not start, this throws a {@link PlantFailure}. */
    public String start() {
        call(Model.START);
        running = true;
        limitS = LONGEST_UNPACED_STEP_S;
        String description = Model.heard(text);
        text.putInt(0, 0);
        return description;
    }

    /**
     * From now on a step is given up once the run is ending, or when it takes so long that the run could not go on.
     * With a bench that is as long as a drive may be silent, since nothing watches the shaft meanwhile.
     */
    void joinRun(Scenario scenario, PlantKind.Surroundings surroundings) {
        long periodNs = Clock.ns(scenario.stepS());
        givesUp = waitedNs -> waitedNs > periodNs && surroundings.isEnding();
        if (surroundings.isRealTime()) {
            double benchS = scenario.bench().safety().staleS() - (scenario.busPeriodTicks() + 1) * scenario.stepS();
            double behindS = scenario.bench().kind() == BenchSpec.Kind.NONE
                    ? scenario.run().maxCatchUpS()
                    : benchS;
            limitS = Math.max(2 * scenario.stepS(), behindS);
        }
    }

    /** Throws a {@link PlantFailure} if the step fails, or does not come back. */
    public void step() {
        call(Model.STEP);
    }

    double lastCallUs() {
        return lastCallNs / 1e3;
    }

    private void call(int what) {
        long startNs = System.nanoTime();
        turn.putInt(0, what);
        lost = !host.callWithin(Clock.ns(limitS), givesUp);
        lastCallNs = System.nanoTime() - startNs;
        if (lost || turn.getInt(0) != Model.DONE) {
            running = false;
            throw failure;
        }
    }

    /** What the model complained of on its way. */
    public List<String> warnings() {
        return turn.getInt(0) == Model.FAILED
                ? List.of()
                : Model.heard(text)
                        .lines()
                        .map(line -> launch.name + " warned: " + launch.wording.apply(line))
                        .toList();
    }

    private synchronized String lastWords() {
        if (lastWords == null) {
            double waitedS = Double.parseDouble(Words.number(lastCallNs / 1e9, 2));
            lastWords = Words.printable(launch.name + " "
                    + launch.wording.apply(
                            lost
                                    ? host.fate(waitedS) + WorkFolder.lastWords(host.folder())
                                    : "said: " + Model.heard(text)));
        }
        return lastWords;
    }

    /** Has the model close its files. */
    public void end() {
        if (running) {
            running = false;
            turn.putInt(0, Model.END);
            lost = !host.callWithin(Clock.ns(LONGEST_END_S), waitedNs -> false);
        }
    }

    @Override
    public void close() {
        end();
        if (lost) {
            // While its log is still there. This also ends a host that hangs.
            lastWords();
        }
        host.close();
    }
}
