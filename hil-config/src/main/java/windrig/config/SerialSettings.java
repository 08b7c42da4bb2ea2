package windrig.config;

import org.jspecify.annotations.Nullable;

/** How one Modbus RTU port is set up. Characters are 11 bits: parity with one stop bit, or none with two. */
public interface SerialSettings {
    enum Parity {
        EVEN,
        ODD,
        NONE
    }

    /** Where the bytes of a 32-bit value go; A is the most significant. */
    enum WordOrder {
        ABCD,
        CDAB,
        BADC,
        DCBA
    }

    @Nullable
    String port();

    int baud();

    Parity parity();

    int unit();

    WordOrder wordOrder();
}
