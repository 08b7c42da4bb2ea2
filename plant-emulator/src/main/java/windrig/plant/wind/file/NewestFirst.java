package windrig.plant.wind.file;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import windrig.config.input.BadInputException;
import windrig.plant.wind.table.Notes;
import windrig.plant.wind.table.Table;

/** Gives the rows of a table that is sorted newest first in the order of time. They wait on disk, so memory stays bounded. */
final class NewestFirst extends WindRows {
    private static final int ROWS_JUDGED = 1000;
    private static final int ROW_BYTES = 3 * Double.BYTES + Long.BYTES;

    private final Path file;
    private final ByteBuffer block = ByteBuffer.allocate(2048 * ROW_BYTES);
    private final FileChannel spool;
    private long unreadBytes;

    NewestFirst(Path file, WindRows stored) {
        this.file = file;
        try (stored) {
            spool = FileChannel.open(
                    Files.createTempFile("windrig", ".rows"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            try {
                copy(stored);
            } catch (IOException | RuntimeException e) {
                spool.close();
                throw e;
            }
        } catch (IOException e) {
            throw refusal(e);
        }
    }

    /** Whether time falls in the first rows, but for the odd change of the clock. */
    static boolean describes(Table table) {
        int falls = 0;
        int rises = 0;
        try (Table.Rows rows = table.rows(new Notes())) {
            double lastS = Double.NaN;
            for (int i = 0; i < ROWS_JUDGED && rows.next(); i++) {
                falls += rows.timeS() < lastS ? 1 : 0;
                rises += rows.timeS() > lastS ? 1 : 0;
                lastS = rows.timeS();
            }
        }
        return falls > 1 + 10 * rises;
    }

    private void copy(WindRows stored) throws IOException {
        var out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(spool)));
        while (stored.next()) {
            out.writeDouble(stored.timeS);
            out.writeDouble(stored.speedMS);
            out.writeDouble(stored.stdMS);
            out.writeLong(stored.line);
        }
        notes.addAll(stored.notes);
        out.flush();
        unreadBytes = spool.size();
    }

    @Override
    public boolean next() {
        if (block.position() == 0 && !readBlock()) {
            return false;
        }
        int at = block.position() - ROW_BYTES;
        timeS = block.getDouble(at);
        speedMS = block.getDouble(at + Double.BYTES);
        stdMS = block.getDouble(at + 2 * Double.BYTES);
        line = block.getLong(at + 3 * Double.BYTES);
        block.position(at);
        return true;
    }

    private boolean readBlock() {
        block.limit((int) Math.min(block.capacity(), unreadBytes));
        unreadBytes -= block.limit();
        try {
            while (block.hasRemaining()) {
                if (spool.read(block, unreadBytes + block.position()) < 0) {
                    throw new EOFException();
                }
            }
        } catch (IOException e) {
            throw refusal(e);
        }
        return block.position() > 0;
    }

    private BadInputException refusal(IOException cause) {
        return new BadInputException(
                file,
                "is sorted newest first, and cannot be turned round in the temporary folder (" + cause
                        + "); make room there, or sort it oldest first");
    }

    @Override
    public void close() {
        try {
            spool.close();
        } catch (IOException e) {
            throw refusal(e);
        }
    }
}
