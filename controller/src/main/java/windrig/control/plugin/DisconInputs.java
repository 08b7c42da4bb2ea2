package windrig.control.plugin;

import java.util.Arrays;
import java.util.List;
import windrig.config.Scenario;
import windrig.config.SwapSensor;
import windrig.config.TurbineSignals;
import windrig.config.TurbineSpec;
import windrig.config.rotor.Rotor;
import windrig.control.Measurement;
import windrig.control.baseline.TorqueSchedule;

/** The records that a library is given, with OpenFAST's signs. One that the plant has no sensor for stays 0. */
final class DisconInputs {
    private static final SwapSensor[] SENSORS = SwapSensor.values();
    private static final int[] PITCH_RECORDS = {4, 33, 34};

    private final Swap swap;
    private final TurbineSpec turbine;

    // Places among the measurements, or -1 where the plant has none.
    private final int generatorSpeed;
    private final int foreAft;
    private final int shaftTorque;
    private final int[] pitches;
    private final int[] sensors;

    DisconInputs(Scenario scenario, Rotor rotor, Swap swap) {
        this.swap = swap;
        turbine = rotor.spec();
        List<String> keys = scenario.signals().measurementKeys();
        shaftTorque = keys.indexOf(TurbineSignals.SHAFT_TORQUE.key());
        // On a rigid shaft the rotor's sensor serves for both speeds, so that a fault on it reaches the library.
        generatorSpeed = shaftTorque < 0 ? -1 : keys.indexOf(TurbineSignals.GENERATOR_SPEED.key());
        foreAft = keys.indexOf(TurbineSignals.FORE_AFT_ACCELERATION.key());
        pitches = TurbineSignals.BLADE_PITCHES.stream()
                .mapToInt(pitch -> keys.indexOf(pitch.key()))
                .toArray();
        sensors = Arrays.stream(SENSORS)
                .mapToInt(sensor -> keys.indexOf(sensor.signal().key()))
                .toArray();
        swap.put(61, scenario.plant().bladeCount());
        putSettings(rotor);
    }

    private void putSettings(Rotor rotor) {
        var schedule = new TorqueSchedule(rotor);
        double gears = turbine.gearRatio();
        swap.put(5, turbine.finePitchRad());
        swap.put(6, turbine.finePitchRad());
        swap.put(7, Rotor.FEATHER_RAD);
        swap.put(8, -turbine.maxPitchRateRadS());
        swap.put(9, turbine.maxPitchRateRadS());
        swap.put(13, turbine.ratedPowerW() * turbine.generatorEfficiency());
        swap.put(16, rotor.optimalGainNmS2() / (turbine.torqueRatio() * gears * gears));
        swap.put(17, schedule.optimalFromRadS() * gears);
        swap.put(18, schedule.optimalToRadS() * gears);
        swap.put(19, turbine.ratedSpeedRadS() * gears);
        swap.put(22, turbine.ratedTorqueNm());
        // Each blade's pitch may be given, whatever the plant. DisconOutputs warns if they differ in vain.
        swap.put(28, 1);
        swap.put(35, 1);

        swap.put(95, turbine.airDensityKgM3());
        swap.put(129, Swap.RECORDS);
    }

    /** @param windEstimateMS stands in for the hub's wind where that is not measured */
    void put(Measurement in, double pitchCommandRad, double windEstimateMS) {
        double generatorSpeedRadS = measured(in, generatorSpeed, in.rotorSpeedRadS * turbine.gearRatio());
        double shaftNm = measured(in, shaftTorque, Double.NaN);
        swap.put(11, pitchCommandRad);
        swap.put(14, Double.isNaN(shaftNm) ? in.generatorTorqueNm * generatorSpeedRadS : shaftNm * in.rotorSpeedRadS);
        swap.put(15, in.generatorTorqueNm * generatorSpeedRadS * turbine.generatorEfficiency());
        swap.put(20, generatorSpeedRadS);
        swap.put(21, in.rotorSpeedRadS);
        swap.put(23, in.generatorTorqueNm);
        swap.put(53, measured(in, foreAft, 0));
        // The generator's torque pushes the tower towards OpenFAST's −y.
        swap.put(54, -in.towerAccelerationMS2);
        swap.put(60, in.azimuthRad);
        swap.put(109, Double.isNaN(shaftNm) ? in.generatorTorqueNm * turbine.torqueRatio() : shaftNm);
        for (int i = 0; i < SENSORS.length; i++) {
            swap.put(
                    SENSORS[i].record(),
                    measured(in, sensors[i], SENSORS[i] == SwapSensor.HUB_WIND ? windEstimateMS : 0));
        }
        // Each blade stands off from the collective pitch, so that a fault on either sensor reaches the library.
        double meanRad = (measured(in, pitches[0], 0) + measured(in, pitches[1], 0) + measured(in, pitches[2], 0)) / 3;
        for (int blade = 0; blade < pitches.length; blade++) {
            swap.put(PITCH_RECORDS[blade], in.pitchRad + (measured(in, pitches[blade], 0) - meanRad));
        }
    }

    private static double measured(Measurement in, int index, double otherwise) {
        return index < 0 || index >= in.count() || Double.isNaN(in.get(index)) ? otherwise : in.get(index);
    }
}
