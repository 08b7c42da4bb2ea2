package windrig.rig.wire.link;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import windrig.config.LinkSpec;
import windrig.config.Scenario;
import windrig.config.input.BadInputException;
import windrig.config.input.TcpAddress;
import windrig.rig.event.Events;
import windrig.rig.loop.exchange.RunState;
import windrig.rig.wire.opcua.Endpoint;

/** The rig as a controller sees it. */
public interface TurbineClient extends AutoCloseable {
    /**
     * Makes round trips for as long as the responder wants. Each sends the answer to a sample, and brings the next as
     * soon as it exists; if none comes soon, it brings the same one again.
     */
    void serve(Responder responder);

    @Override
    void close();

    /** Connects to the rig at an endpoint or serial port; with none, the scenario's. */
    static TurbineClient connect(Scenario scenario, @Nullable String address, double waitS, Events events) {
        LinkSpec link = scenario.link();
        TcpAddress network = TcpAddress.parse(address).orElse(null);
        if (network != null) {
            network.objection(link.insecure()).ifPresent(problem -> {
                throw new BadInputException("--connect " + problem);
            });
        } else if (link.kind() == LinkSpec.Kind.OPCUA) {
            String url = requireNonNullElse(address, requireNonNullElse(link.endpoint(), Endpoint.USUAL));
            return new OpcUaTurbineClient(scenario, Endpoint.of(url, link), waitS, events);
        }
        String port = address == null ? link.address() : address;
        port = port == null && link.kind() == LinkSpec.Kind.MODBUS_TCP ? ModbusTurbineServer.USUAL : port;
        if (link.kind() == LinkSpec.Kind.DIRECT || port == null) {
            throw new BadInputException(
                    "the controller needs a way to the rig: give --connect the endpoint or serial port that `windrig plant` printed");
        }
        return new ModbusTurbineClient(scenario, port, events);
    }

    /** The full sample number from its low bits, knowing the one before. Only a rehearsal's are negative. */
    static long unwrap(long before, long lowBits, int bits, RunState state) {
        long from = state == RunState.WAITING || state == RunState.WARMING ? 0 : Math.max(0, before);
        long nearest = from + ((lowBits - from) << (64 - bits) >> (64 - bits));
        return nearest < 0 && state == RunState.RUNNING ? nearest + (1L << bits) : nearest;
    }
}
