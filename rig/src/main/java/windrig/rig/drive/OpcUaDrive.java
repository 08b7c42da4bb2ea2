package windrig.rig.drive;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;
import windrig.rig.event.CannotRunException;
import windrig.rig.opcua.NodeGroup;
import windrig.rig.opcua.UaClient;

/** A drive, or the PLC in front of it, as an OPC UA server. A cycle's write and read travel together. */
final class OpcUaDrive implements Drive {
    private static final long TIMEOUT_MS = 40;

    private final UaClient client;
    private final List<SignalMap.Entry> written;
    private final List<SignalMap.Entry> read;
    private final NodeGroup writes;
    private final NodeGroup reads;
    private CompletableFuture<StatusCode> writing = CompletableFuture.completedFuture(StatusCode.GOOD);
    private @Nullable CompletableFuture<double[]> reading;
    private String problem = "";

    OpcUaDrive(SignalMap map, UaClient client) {
        this.client = client;
        // References first, so that a drive is never enabled on an old one.
        written = map.entries(Channel.WRITTEN).stream()
                .sorted(Comparator.comparing(SignalMap.Entry::channel).reversed())
                .toList();
        read = map.entries(Channel.READ);
        try {
            writes = group(client, map, written);
            reads = group(client, map, read);
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
    }

    private static NodeGroup group(UaClient client, SignalMap map, List<SignalMap.Entry> entries) {
        Map<String, String> ids = new LinkedHashMap<>();
        entries.forEach(entry -> ids.put(map.key(entry) + ".node", entry.node()));
        return new NodeGroup(client, ids);
    }

    @Override
    public Result exchange(double[] signals) {
        // One write at a time, so that an old one can never land after a newer.
        if (writing.isDone()) {
            writing = writes.write(written.stream()
                    .mapToDouble(entry -> entry.counts(entry.channel().in(signals)))
                    .toArray());
        }
        return read(signals);
    }

    @Override
    public Result read(double[] signals) {
        reading = reading == null ? reads.read() : reading;
        try {
            double[] counts = reading.get(TIMEOUT_MS, TimeUnit.MILLISECONDS);
            reading = null;
            StatusCode status = writing.get(TIMEOUT_MS, TimeUnit.MILLISECONDS);
            if (!status.isGood() || !Arrays.stream(counts).allMatch(Double::isFinite)) {
                problem = status.isGood() ? "a value's status is not good" : "a write was refused: " + status;
                return Result.BAD_QUALITY;
            }
            IntStream.range(0, counts.length)
                    .forEach(i -> read.get(i)
                            .channel()
                            .set(signals, counts[i] * read.get(i).scale()));
            return Result.GOOD;
        } catch (ExecutionException | TimeoutException e) {
            reading = e instanceof TimeoutException ? reading : null;
            problem = e instanceof TimeoutException ? "no reply" : CannotRunException.rootMessage(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return Result.NO_REPLY;
    }

    @Override
    public String problem() {
        return problem;
    }

    @Override
    public void close() {
        client.close();
    }
}
