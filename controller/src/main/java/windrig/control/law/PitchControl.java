package windrig.control.law;

import windrig.config.TurbineSpec;
import windrig.config.math.Portable;
import windrig.config.rotor.Rotor;
import windrig.control.Measurement;

/** The NREL baseline's gain-scheduled pitch PI, with cut-out in a storm and the start-up after it. */
final class PitchControl {
    private static final double SPEED_FILTER_RAD_S = 1.570796;
    private static final double WIND_AVERAGE_S = 30;
    private static final double START_RATE_RAD_S = Math.toRadians(1);
    private static final double REGION_3_RAD = Math.toRadians(1);

    // A rotor that is found pitched and slower than this is being started.
    private static final double SLOW_SHARE_OF_RATED = 0.5;

    // At fine pitch a slow rotor is stalled. So the blades wait where they drive it, and come in as it speeds up.
    private static final double DRIVING_PITCH_RAD = Math.toRadians(45);
    private static final double FINE_FROM_SHARE_OF_RATED = 0.25;

    // In stall the wind estimate can run high. A true storm has the blades well out.
    private static final double STORM_PITCH_RAD = Math.toRadians(10);

    // The turbine still runs in a steady wind of just the cut-out speed, whatever the estimate's small error.
    private static final double CUT_OUT_MARGIN = 1.02;

    private enum Mode {
        RUNNING,
        FEATHERED,
        STARTING
    }

    private final TurbineSpec spec;
    private final double idleRad;
    private Mode mode = Mode.RUNNING;
    private double speedRadS;
    private double averageWindMS;
    private double integratorRad;
    private double floorRad;
    private double pitchRad;
    private boolean fromRest;

    PitchControl(Rotor rotor) {
        spec = rotor.spec();
        idleRad = rotor.idlePitchRad();
        floorRad = spec.finePitchRad();
    }

    double update(Measurement in, double elapsedS, double windMS) {
        if (elapsedS == 0) {
            speedRadS = in.rotorSpeedRadS;
            averageWindMS = windMS;
            pitchRad = Math.max(in.pitchRad, floorRad);
            integratorRad = pitchRad;
            if (pitchRad > floorRad + REGION_3_RAD && speedRadS < SLOW_SHARE_OF_RATED * spec.ratedSpeedRadS()) {
                mode = Mode.STARTING;
                fromRest = true;
                floorRad = pitchRad;
            }
        }
        speedRadS += Math.min(1, elapsedS * SPEED_FILTER_RAD_S) * (in.rotorSpeedRadS - speedRadS);
        averageWindMS += Math.min(1, elapsedS / WIND_AVERAGE_S) * (windMS - averageWindMS);
        supervise(elapsedS);
        double error = (speedRadS - spec.ratedSpeedRadS()) / (1 + Math.max(0, pitchRad) / spec.pitchGainKneeRad());
        integratorRad = Portable.clamp(integratorRad + spec.pitchKi() * error * elapsedS, floorRad, Rotor.FEATHER_RAD);
        double targetRad = Portable.clamp(integratorRad + spec.pitchKpS() * error, floorRad, Rotor.FEATHER_RAD);
        pitchRad = Portable.approach(pitchRad, targetRad, spec.maxPitchRateRadS() * elapsedS);
        return pitchRad;
    }

    // The modes act only through a floor under the PI, so none of them makes a step.
    private void supervise(double elapsedS) {
        if (mode != Mode.FEATHERED && averageWindMS > CUT_OUT_MARGIN * spec.cutOutMS() && pitchRad > STORM_PITCH_RAD) {
            mode = Mode.FEATHERED;
            floorRad = idleRad;
        } else if (mode == Mode.FEATHERED && averageWindMS < spec.restartMS() && pitchRad >= idleRad) {
            mode = Mode.STARTING;
        } else if (mode == Mode.STARTING) {
            double drivingRad =
                    DRIVING_PITCH_RAD * (1 - speedRadS / (FINE_FROM_SHARE_OF_RATED * spec.ratedSpeedRadS()));
            floorRad -= fromRest && floorRad < drivingRad ? 0 : START_RATE_RAD_S * elapsedS;
            integratorRad = floorRad;
            if (floorRad <= spec.finePitchRad() || speedRadS >= spec.ratedSpeedRadS()) {
                mode = Mode.RUNNING;
                floorRad = spec.finePitchRad();
            }
        }
    }

    double filteredSpeedRadS() {
        return speedRadS;
    }

    boolean isAtFinePitch() {
        return mode == Mode.RUNNING && pitchRad < spec.finePitchRad() + 1e-3;
    }

    boolean holdsRatedPower() {
        return mode == Mode.RUNNING && pitchRad >= spec.finePitchRad() + REGION_3_RAD;
    }
}
