package windrig.rig.loop;

import windrig.config.FaultSpec;
import windrig.config.Scenario;
import windrig.config.Signal;
import windrig.config.math.Noise;
import windrig.config.math.Portable;
import windrig.config.rotor.Rotor;
import windrig.control.Command;
import windrig.plant.model.Turbine;
import windrig.plant.wind.Wind;
import windrig.rig.bench.Bench;
import windrig.rig.fault.Faults;

/** The step function: wind, faults, torque limits, bench, turbine and sensors. It has no clock, and allocates nothing. */
public final class Simulation {
    final Scenario scenario;
    final Faults faults;
    final Bench bench;

    private final Wind wind;
    private final Turbine turbine;
    private final Noise accelerometer;
    private final double stepS;
    private final double maxTorqueNm;
    private final double maxChangeNm;
    private double limitedTorqueNm;

    public Simulation(Scenario scenario, Wind wind, Faults faults, Bench bench) {
        this.scenario = scenario;
        this.wind = wind;
        this.faults = faults;
        this.bench = bench;
        stepS = scenario.stepS();
        maxTorqueNm = scenario.turbine().maxTorqueNm();
        maxChangeNm = scenario.turbine().maxTorqueRateNmS() * stepS;
        turbine = new Turbine(new Rotor(scenario.turbine()), scenario.tower(), stepS, windAt(0));
        accelerometer = Noise.of(scenario.run().seed(), 1);
        limitedTorqueNm = turbine.generatorTorqueNm();
    }

    public double windMS() {
        return turbine.windMS();
    }

    /** The command that keeps things as they start. */
    void initialCommand(Command into) {
        into.torqueNm = limitedTorqueNm;
        into.pitchRad = turbine.pitchRad();
    }

    /** A tick of the bench alone, while the model stands still before or after the run. */
    void cycleBench(long tick) {
        bench.cycle(tick, turbine.speedRadS(), limitedTorqueNm);
    }

    /** From the tick before to this one. */
    void step(long tick, Command command) {
        if (!faults.isEmpty()) {
            FaultSpec frequency = faults.acting(FaultSpec.Kind.TOWER_FREQUENCY, FaultSpec.Target.CONTROLLER, tick);
            FaultSpec imbalance = faults.acting(FaultSpec.Kind.IMBALANCE, FaultSpec.Target.CONTROLLER, tick);
            turbine.tower()
                    .alter(
                            frequency == null
                                    ? scenario.tower().naturalFrequencyRadS()
                                    : frequency.naturalFrequencyRadS(),
                            imbalance == null ? scenario.tower().imbalanceKgM() : imbalance.imbalanceKgM());
        }
        limitedTorqueNm =
                Portable.approach(limitedTorqueNm, Portable.clamp(command.torqueNm, 0, maxTorqueNm), maxChangeNm);
        turbine.step(windAt(tick), bench.cycle(tick, turbine.speedRadS(), limitedTorqueNm), command.pitchRad);
    }

    private double windAt(long tick) {
        double windMS = wind.nextMS();
        FaultSpec override = faults.acting(FaultSpec.Kind.WIND, FaultSpec.Target.CONTROLLER, tick);
        return override == null ? windMS : override.windMS();
    }

    /** Fills in the physical and the measured signals. */
    void sample(long tick, Frame frame) {
        double accelerationMS2 = turbine.tower().accelerationMS2();
        double shaftRadS = bench.speedRadS();
        frame.tick = tick;
        frame.set(Signal.TIME_S, tick * stepS);
        frame.set(Signal.WIND_M_S, turbine.windMS());
        frame.set(Signal.ROTOR_SPEED_RAD_S, turbine.speedRadS());
        frame.set(Signal.AZIMUTH_RAD, turbine.azimuthRad());
        frame.set(Signal.GENERATOR_TORQUE_NM, turbine.generatorTorqueNm());
        frame.set(Signal.PITCH_RAD, turbine.pitchRad());
        frame.set(Signal.TOWER_DISPLACEMENT_M, turbine.tower().displacementM());
        frame.set(Signal.TOWER_ACCELERATION_M_S2, accelerationMS2);
        frame.set(Signal.TOWER_BASE_MOMENT_NM, turbine.tower().baseMomentNm());
        frame.set(Signal.POWER_W, turbine.powerW());
        frame.set(Signal.ENERGY_KWH, turbine.energyKwh());
        frame.set(Signal.SHAFT_SPEED_RAD_S, shaftRadS);
        frame.set(
                Signal.MEASURED_SPEED_RAD_S,
                sense(
                        FaultSpec.Sensor.ROTOR_SPEED_RAD_S,
                        Double.isNaN(shaftRadS) ? turbine.speedRadS() : shaftRadS,
                        tick));
        frame.set(
                Signal.MEASURED_TORQUE_NM,
                sense(FaultSpec.Sensor.GENERATOR_TORQUE_NM, turbine.generatorTorqueNm(), tick));
        frame.set(Signal.MEASURED_PITCH_RAD, sense(FaultSpec.Sensor.PITCH_RAD, turbine.pitchRad(), tick));
        double noisyMS2 = accelerationMS2 + scenario.tower().accelerometerNoiseMS2() * accelerometer.bell(tick);
        frame.set(Signal.MEASURED_ACCELERATION_M_S2, sense(FaultSpec.Sensor.TOWER_ACCELERATION_M_S2, noisyMS2, tick));
    }

    private double sense(FaultSpec.Sensor sensor, double truth, long tick) {
        return faults.sense(FaultSpec.Target.CONTROLLER, sensor, truth, tick);
    }
}
