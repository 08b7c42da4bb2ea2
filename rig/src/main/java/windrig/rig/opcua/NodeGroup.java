package windrig.rig.opcua;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import windrig.config.input.BadInputException;
import windrig.config.input.Words;
import windrig.rig.event.CannotRunException;

/** Some variables on another server, read or written as numbers in one request, each in the type that it has there. */
public final class NodeGroup {
    private final OpcUaClient client;
    private final List<NodeId> nodes = new ArrayList<>();
    private final List<ReadValueId> reads;
    private final List<NodeId> types;

    /** @param idsByKey node ids in order, under the scenario keys that name them */
    public NodeGroup(UaClient connection, Map<String, String> idsByKey) {
        client = connection.milo();
        idsByKey.forEach((key, id) -> nodes.add(connection.node(id, key)));
        reads = attribute(AttributeId.Value);
        List<String> keys = List.copyOf(idsByKey.keySet());
        try {
            DataValue[] found =
                    requireNonNull(client.read(0, TimestampsToReturn.Neither, attribute(AttributeId.DataType))
                            .getResults());
            List<String> absent = IntStream.range(0, found.length)
                    .filter(i -> !(found[i].value().value() instanceof NodeId))
                    .mapToObj(i -> keys.get(i) + " is " + Words.quote(String.valueOf(idsByKey.get(keys.get(i))))
                            + ", but the server has no such variable; correct the node id")
                    .toList();
            if (!absent.isEmpty()) {
                throw new BadInputException(absent);
            }
            types = Arrays.stream(found)
                    .map(value -> (NodeId) requireNonNull(value.value().value()))
                    .toList();
        } catch (UaException e) {
            throw new CannotRunException("cannot read " + keys.get(0), e);
        }
    }

    private List<ReadValueId> attribute(AttributeId id) {
        return nodes.stream()
                .map(node -> new ReadValueId(node, id.uid(), null, QualifiedName.NULL_VALUE))
                .toList();
    }

    /** The values; NaN for one whose status is not good. */
    public CompletableFuture<double[]> read() {
        return client.readAsync(0, TimestampsToReturn.Neither, reads)
                .thenApply(response -> Arrays.stream(requireNonNull(response.getResults()))
                        .mapToDouble(value ->
                                value.statusCode().isGood() && value.value().value() instanceof Number number
                                        ? number.doubleValue()
                                        : Double.NaN)
                        .toArray());
    }

    /** The first status that is not good, else good. Values go without timestamps, which many servers refuse. */
    public CompletableFuture<StatusCode> write(double[] values) {
        List<DataValue> data = IntStream.range(0, nodes.size())
                .mapToObj(i -> DataValue.valueOnly(variant(types.get(i), values[i])))
                .toList();
        return client.writeValuesAsync(nodes, data)
                .thenApply(results -> results.stream()
                        .filter(status -> !status.isGood())
                        .findFirst()
                        .orElse(StatusCode.GOOD));
    }

    /** How many distinct values one variable can count through. */
    public int counterBits(int index) {
        return types.get(index).equals(NodeIds.Int16)
                        || types.get(index).equals(NodeIds.UInt16)
                        || types.get(index).equals(NodeIds.Float)
                ? 16
                : 32;
    }

    /** A number in a built-in type, as Double if the type is none of these. Whole numbers keep their low bits. */
    public static Variant variant(NodeId type, double value) {
        long whole = Math.round(value);
        int id = type.getIdentifier() instanceof UInteger number
                        && type.getNamespaceIndex().intValue() == 0
                ? number.intValue()
                : 0;
        return switch (id) {
            case 4 -> Variant.ofInt16((short) whole);
            case 5 -> Variant.ofUInt16(UShort.valueOf((short) whole));
            case 6 -> Variant.ofInt32((int) whole);
            case 7 -> Variant.ofUInt32(UInteger.valueOf((int) whole));
            case 8 -> Variant.ofInt64(whole);
            case 9 -> Variant.ofUInt64(ULong.valueOf(whole));
            case 10 -> Variant.ofFloat((float) value);
            default -> Variant.ofDouble(value);
        };
    }
}
