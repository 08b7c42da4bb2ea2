package windrig.control.supervision;

import windrig.config.TurbineSpec;
import windrig.config.rotor.Rotor;

/**
 * Feathers the turbine in a storm or when told to, and starts it again. It acts only through a floor under the pitch
 * loop, so no change of mode makes a step.
 */
public final class Sequencer {
    /** Blades this far from fine pitch are shedding power. */
    public static final double PITCHED_RAD = Math.toRadians(1);

    private static final double WIND_AVERAGE_S = 30;
    private static final double START_RATE_RAD_S = Math.toRadians(1);
    // A rotor that is found pitched and slower than this is being started.
    private static final double SLOW_SHARE_OF_RATED = 0.5;
    // At fine pitch a slow rotor is stalled. So the blades wait where they drive it, and come in as it speeds up.
    private static final double DRIVING_PITCH_RAD = Math.toRadians(45);
    private static final double FINE_FROM_SHARE_OF_RATED = 0.25;
    // In stall the wind estimate can run high. A true storm has the blades well out.
    private static final double STORM_PITCH_RAD = Math.toRadians(10);
    // The turbine still runs in a steady wind of just the cut-out speed, whatever the estimate's small error.
    private static final double CUT_OUT_MARGIN = 1.02;

    public enum Mode {
        RUNNING,
        FEATHERED,
        STARTING
    }

    private final TurbineSpec spec;
    private final double idleRad;
    private Mode mode = Mode.RUNNING;
    private double averageWindMS;
    private double floorRad;
    private boolean fromRest;

    public Sequencer(Rotor rotor) {
        spec = rotor.spec();
        idleRad = rotor.idlePitchRad();
        floorRad = spec.finePitchRad();
    }

    /** Takes the turbine as it is found. */
    public void begin(double speedRadS, double pitchRad, double windMS) {
        averageWindMS = windMS;
        if (pitchRad > floorRad + PITCHED_RAD && speedRadS < SLOW_SHARE_OF_RATED * spec.ratedSpeedRadS()) {
            mode = Mode.STARTING;
            fromRest = true;
            floorRad = pitchRad;
        }
    }

    /** Returns true during a start, when the pitch loop must set its integrator to {@link #startPitchRad}. */
    public boolean step(double speedRadS, double pitchRad, double windMS, boolean mustStop, double elapsedS) {
        averageWindMS += Math.min(1, elapsedS / WIND_AVERAGE_S) * (windMS - averageWindMS);
        boolean storm = averageWindMS > CUT_OUT_MARGIN * spec.cutOutMS() && pitchRad > STORM_PITCH_RAD;
        if (mustStop || (mode != Mode.FEATHERED && storm)) {
            mode = Mode.FEATHERED;
            // A fault may end with the rotor braked to rest.
            fromRest |= mustStop;
            floorRad = idleRad;
        } else if (mode == Mode.FEATHERED && averageWindMS < spec.restartMS() && pitchRad >= idleRad) {
            mode = Mode.STARTING;
        } else if (mode == Mode.STARTING) {
            double drivingRad =
                    DRIVING_PITCH_RAD * (1 - speedRadS / (FINE_FROM_SHARE_OF_RATED * spec.ratedSpeedRadS()));
            floorRad -= fromRest && floorRad < drivingRad ? 0 : START_RATE_RAD_S * elapsedS;
            mode = floorRad <= spec.finePitchRad() || speedRadS >= spec.ratedSpeedRadS() ? Mode.RUNNING : mode;
            return true;
        }
        return false;
    }

    /** Where the last start had got to. */
    public double startPitchRad() {
        return floorRad;
    }

    public double floorRad() {
        return mode == Mode.RUNNING ? spec.finePitchRad() : floorRad;
    }

    public Mode mode() {
        return mode;
    }
}
