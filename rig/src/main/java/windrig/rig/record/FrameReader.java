package windrig.rig.record;

import java.io.IOException;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.Decoder;
import windrig.config.Signal;
import windrig.rig.exchange.Arrival;
import windrig.rig.loop.Frame;

/** Decodes a row by the names in the file's own schema, so that a recording with fewer signals than today's still opens. */
final class FrameReader implements DatumReader<Frame> {
    private final RowChecksum sum = new RowChecksum();

    /** For each stored signal, its place in a frame, or −1. */
    private int[] places = {};

    @Override
    public void setSchema(Schema schema) {
        places = schema.getFields().stream()
                .filter(field -> field.schema().getType() == Schema.Type.DOUBLE)
                .mapToInt(
                        field -> Signal.named(field.name()).map(Signal::ordinal).orElse(-1))
                .toArray();
    }

    @Override
    public Frame read(Frame frame, Decoder in) throws IOException {
        Arrays.fill(frame.values, Double.NaN);
        frame.tick = sum.add(in.readLong());
        for (int place : places) {
            double value = sum.add(in.readDouble());
            if (place >= 0) {
                frame.values[place] = value;
            }
        }
        frame.commandCount = 0;
        for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
            for (long i = 0; i < count; i++) {
                readCommand(frame.commands[frame.commandCount++], in);
            }
        }
        if (in.readLong() != sum.finish()) {
            throw new IOException("a row fails its checksum");
        }
        return frame;
    }

    private void readCommand(Arrival arrival, Decoder in) throws IOException {
        arrival.sample = sum.add(in.readLong());
        arrival.command.torqueNm = sum.add(in.readDouble());
        arrival.command.pitchRad = sum.add(in.readDouble());
        arrival.latencyUs = sum.add(in.readDouble());
        arrival.computeUs = sum.add(in.readDouble());
        arrival.sequenced = sum.add(in.readBoolean());
        arrival.late = sum.add(in.readBoolean());
        arrival.lost = sum.add(in.readBoolean());
        arrival.judged = true;
    }
}
