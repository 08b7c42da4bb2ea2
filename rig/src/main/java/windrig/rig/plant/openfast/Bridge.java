package windrig.rig.plant.openfast;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.LongStream;

/**
 * Writes the library that ServoDyn loads as its controller, so that no compiler is needed. It is the least ELF file that
 * has one symbol, DISCON, and no code: the symbol is absolute, and its value is the address of a function in this process.
 */
final class Bridge {
    private static final byte[] NAMES = "\0DISCON\0".getBytes(StandardCharsets.US_ASCII);
    private static final int HEADER_BYTES = 64;
    private static final int SEGMENT_BYTES = 56;
    private static final int SYMBOL_BYTES = 24;
    private static final int DYNAMIC_BYTES = 6 * 16;

    // Where each part starts.
    private static final int DYNAMIC = HEADER_BYTES + 3 * SEGMENT_BYTES;
    private static final int SYMBOLS = DYNAMIC + DYNAMIC_BYTES;
    private static final int HASH = SYMBOLS + 2 * SYMBOL_BYTES;
    private static final int STRINGS = HASH + 5 * Integer.BYTES;

    private Bridge() {}

    /** @param model a library for this machine, whose first bytes are taken over */
    static void write(Path file, Path model, long address) throws IOException {
        ByteBuffer elf = ByteBuffer.allocate(STRINGS + NAMES.length).order(ByteOrder.nativeOrder());
        // e_ident, e_type and e_machine; then e_version, e_entry, e_phoff, e_shoff, e_flags, and the sizes and counts.
        try (InputStream in = Files.newInputStream(model)) {
            elf.put(in.readNBytes(20));
        }
        elf.putInt(1).putLong(0).putLong(HEADER_BYTES).putLong(0).putInt(0);
        elf.putShort((short) HEADER_BYTES)
                .putShort((short) SEGMENT_BYTES)
                .putShort((short) 3)
                .position(HEADER_BYTES);
        // PT_LOAD, PT_DYNAMIC and PT_GNU_STACK.
        segment(elf, 1, 0, elf.capacity(), 1 << 16);
        segment(elf, 2, DYNAMIC, DYNAMIC_BYTES, 8);
        segment(elf, 0x6474e551, 0, 0, 16);
        // DT_HASH, DT_STRTAB, DT_SYMTAB, DT_STRSZ, DT_SYMENT and DT_NULL.
        LongStream.of(4, HASH, 5, STRINGS, 6, SYMBOLS, 10, NAMES.length, 11, SYMBOL_BYTES, 0, 0)
                .forEach(elf::putLong);
        // After the null symbol: a global function, in section SHN_ABS.
        elf.position(SYMBOLS + SYMBOL_BYTES);
        elf.putInt(1)
                .put((byte) 0x12)
                .put((byte) 0)
                .putShort((short) 0xfff1)
                .putLong(address)
                .putLong(0);
        // One bucket, two chain links, and the bucket holds symbol 1.
        elf.putInt(1).putInt(2).putInt(1).putInt(0).putInt(0);
        Files.write(file, elf.put(NAMES).array());
    }

    // Readable and writable, and mapped where it lies in the file.
    private static void segment(ByteBuffer elf, int type, long start, long bytes, long alignment) {
        elf.putInt(type)
                .putInt(6)
                .putLong(start)
                .putLong(start)
                .putLong(start)
                .putLong(bytes)
                .putLong(bytes)
                .putLong(alignment);
    }
}
