package windrig.control.damper;

import windrig.config.math.Portable;

/**
 * Modulation-demodulation control, after Pamososuryo, Mulders, Ferrari and van Wingerden (arXiv 2309.01633). The tower's
 * velocity is split into the two channels that turn with the rotor, each is low-passed, and they are put together again
 * less the phase of the tower's response at this speed, which decouples them.
 */
final class Demodulation {
    /** The low-passes' time constant, as an angle of the tower's motion. */
    private static final double MEMORY_RAD = 15;

    private final double dampingRatio;
    private double cosine;
    private double sine;

    /** @param dampingRatio the tower's, with its damper */
    Demodulation(double dampingRatio) {
        this.dampingRatio = dampingRatio;
    }

    /** Returns what to feed back in place of the velocity, in its unit. */
    double step(double velocity, double angleRad, double forcingRadS, double towerRadS, double elapsedS) {
        double cos = Portable.cos(angleRad);
        double sin = Portable.sin(angleRad);
        double share = Math.min(1, elapsedS * towerRadS / MEMORY_RAD);
        cosine += share * (2 * velocity * cos - cosine);
        sine += share * (2 * velocity * sin - sine);
        // Velocity leads force by φ, with tan φ = (ωn² − ω²)/(2ζ·ωn·ω).
        double real = 2 * dampingRatio * towerRadS * Math.abs(forcingRadS) + Double.MIN_NORMAL;
        double imaginary = towerRadS * towerRadS - forcingRadS * forcingRadS;
        double size = Math.sqrt(real * real + imaginary * imaginary);
        return (cosine * (cos * real + sin * imaginary) + sine * (sin * real - cos * imaginary)) / size;
    }
}
