package windrig.config.rotor;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import windrig.config.math.Portable;

/** The NREL 5-MW's rotor from standstill to feather, as {@code windrig turbine} computes it from its blade and airfoils. */
final class Nrel5MwRotor {
    private static final String FILE = "nrel-5mw-rotor.txt";

    static final RotorTable COMPUTED = load();

    /**
     * Even in a steady wind, OpenFAST's unsteady airfoil model and its bending blades take a little off the thrust, and off
     * the torque in proportion to the thrust. Both are fitted to its runs at fixed speed and pitch, with a rigid tower.
     */
    static final RotorTable AS_IN_OPENFAST = COMPUTED.lessLosses(0.0042, 0.022, Nrel5MwRotor::attachedShare);

    private Nrel5MwRotor() {}

    // A stalled blade has no such loss.
    private static double attachedShare(double tsr, double pitchRad) {
        return Portable.clamp((tsr + 0.8 * Math.toDegrees(Math.max(0, pitchRad)) - 5.75) / 1.75, 0, 1);
    }

    private static RotorTable load() {
        try (InputStream in = requireNonNull(Nrel5MwRotor.class.getResourceAsStream(FILE))) {
            return RotorTable.parse(Path.of(FILE), new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
