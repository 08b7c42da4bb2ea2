package windrig.rig.link;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;
import windrig.config.LinkSpec;
import windrig.config.Scenario;
import windrig.control.Command;
import windrig.control.Measurement;
import windrig.rig.event.CannotRunException;
import windrig.rig.event.Events;
import windrig.rig.exchange.Exchange;
import windrig.rig.exchange.RunState;
import windrig.rig.opcua.Endpoint;
import windrig.rig.opcua.NodeGroup;
import windrig.rig.opcua.Pki;
import windrig.rig.opcua.UaClient;
import windrig.rig.os.RealTime;

/**
 * The rig as a client of a target's own OPC UA server, as most PLCs have. It writes each sample, and reads the command
 * over and over until it answers that sample. The latency that results includes up to one read's round trip.
 */
final class TargetServerLink implements RigLink {
    private static final long HOLD_NS = 50_000_000;
    private static final long BETWEEN_READS_NS = 100_000;

    private final Exchange exchange;
    private final Events events;
    private final String url;
    private final int periodTicks;
    private final UaClient client;
    private final Group inputs;
    private final Group outputs;
    private final int counterBits;
    private final Thread thread;
    private final Command command = new Command();
    private volatile boolean closed;
    private boolean failing;

    /** The nodes that the scenario names, and where each stands in the full list. */
    private record Group(NodeGroup nodes, int[] places, int size) {
        static Group of(UaClient client, List<String> keys, @Nullable String... ids) {
            int[] places = IntStream.range(0, ids.length)
                    .filter(i -> ids[i] != null && !ids[i].isEmpty())
                    .toArray();
            Map<String, String> named = new LinkedHashMap<>();
            Arrays.stream(places).forEach(i -> named.put("link.nodes." + keys.get(i), requireNonNull(ids[i])));
            return new Group(new NodeGroup(client, named), places, ids.length);
        }

        boolean has(int place) {
            return Arrays.binarySearch(places, place) >= 0;
        }
    }

    TargetServerLink(Scenario scenario, Endpoint endpoint, Exchange exchange, double waitS, Events events) {
        this.exchange = exchange;
        this.events = events;
        url = endpoint.url();
        periodTicks = scenario.controllerPeriodTicks();
        ThreadFactory threads = RealTime.linkThreads(scenario.run(), "opcua-target");
        client = new UaClient(endpoint, new Pki(scenario.link().pkiDir()), threads, waitS, events);
        LinkSpec.Nodes ids = scenario.link().nodes();
        try {
            inputs = Group.of(
                    client,
                    List.of("rotor_speed", "generator_torque", "pitch", "tower_acceleration", "sample"),
                    ids.rotorSpeed(),
                    ids.generatorTorque(),
                    ids.pitch(),
                    ids.towerAcceleration(),
                    ids.sample());
            outputs = Group.of(
                    client,
                    List.of("answered_sample", "torque_command", "pitch_command", "compute_time"),
                    ids.answeredSample(),
                    ids.torqueCommand(),
                    ids.pitchCommand(),
                    ids.computeTime());
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
        // A 16-bit counter is taken as such even in a float, which could not count much further.
        counterBits = Math.min(
                inputs.has(4) ? inputs.nodes.counterBits(inputs.places.length - 1) : 32,
                outputs.has(0) ? outputs.nodes.counterBits(0) : 32);
        thread = threads.newThread(this::run);
        thread.start();
    }

    private void run() {
        var sample = new Measurement();
        long sent = Exchange.NOTHING;
        exchange.submit(sent, command, Double.NaN);
        while (!closed) {
            RunState state = exchange.awaitNext(sent, sample, HOLD_NS);
            if (state == RunState.ENDED) {
                return;
            }
            if (state.wantsCommands() && sample.sample != sent) {
                sent = sample.sample;
                try {
                    cycle(sample);
                    if (failing) {
                        events.log("reconnection", url + " answers again");
                    }
                    failing = false;
                } catch (CompletionException | CancellationException e) {
                    if (!failing) {
                        events.log("link", url + ": " + CannotRunException.rootMessage(e));
                    }
                    failing = true;
                }
            }
        }
    }

    private void cycle(Measurement sample) {
        long sent = sample.sample;
        double[] all = {
            sample.rotorSpeedRadS,
            sample.generatorTorqueNm,
            sample.pitchRad,
            sample.towerAccelerationMS2,
            (double) (sent & ((1L << counterBits) - 1))
        };
        StatusCode status = inputs.nodes
                .write(Arrays.stream(inputs.places)
                        .mapToDouble(place -> all[place])
                        .toArray())
                .join();
        if (!status.isGood()) {
            throw new CompletionException(new UaException(status));
        }
        boolean first = true;
        // A read still under way when the next sample falls due delays it by that one round trip at most.
        while (!poll(sent, first)
                && !closed
                && exchange.read(sample).wantsCommands()
                && sample.sample >= sent
                && sample.sample < sent + periodTicks) {
            first = false;
            LockSupport.parkNanos(BETWEEN_READS_NS);
        }
    }

    // Says whether the sample has its answer.
    private boolean poll(long sent, boolean first) {
        double[] read = outputs.nodes.read().join();
        double[] all = {0, 0, 0, Double.NaN};
        IntStream.range(0, read.length).forEach(i -> all[outputs.places[i]] = read[i]);
        if (Double.isNaN(all[0])) {
            return false;
        }
        boolean changed = Double.compare(all[1], command.torqueNm) != 0;
        command.torqueNm = all[1];
        command.pitchRad = all[2];
        if (outputs.has(0)) {
            long answered = exchange.resolve((long) all[0], counterBits);
            exchange.submit(answered, command, all[3]);
            return answered == sent;
        }
        if (first || changed) {
            exchange.submitUnnumbered(command, all[3]);
        }
        return false;
    }

    @Override
    public String address() {
        return url;
    }

    @Override
    public void close() {
        closed = true;
        RealTime.join(thread, 1);
        client.close();
    }
}
