package windrig.rig.plant.openfast;

import windrig.config.math.Portable;

/**
 * A brake by way of the generator's torque, for decks in which ElastoDyn's own does nothing. Both act on the same shaft.
 * It is a stiff spring and damper that slip at the brake's torque, so it holds a rotor that has stopped.
 */
final class Brake {
    private final double dampingNmS;
    private final double springNmPerRadS;
    private double springNm;

    /** The gains are as high as the generator alone stays stable under, two steps late. */
    Brake(double generatorInertiaKgM2, double stepS) {
        dampingNmS = 0.2 * generatorInertiaKgM2 / stepS;
        springNmPerRadS = 0.05 * dampingNmS;
    }

    double torqueNm(double mostNm, double generatorSpeedRadS) {
        springNm = Portable.clamp(springNm + springNmPerRadS * generatorSpeedRadS, -mostNm, mostNm);
        return Portable.clamp(springNm + dampingNmS * generatorSpeedRadS, -mostNm, mostNm);
    }
}
