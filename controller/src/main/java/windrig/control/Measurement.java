package windrig.control;

import java.util.Arrays;
import java.util.List;
import windrig.config.SignalTable;

/** All that a controller learns of the turbine in one cycle. */
public final class Measurement {
    /** The plant's tick. */
    public long sample;

    public double timeS;
    public double rotorSpeedRadS;

    /** On the fast shaft, over the step that just ended. */
    public double generatorTorqueNm;

    public double pitchRad;
    public double azimuthRad;

    /** Side-side, with the accelerometer's noise. Positive the way that generator torque pushes the tower. */
    public double towerAccelerationMS2;

    private final List<String> keys;
    private final double[] others;

    /** With the fields alone. */
    public Measurement() {
        this(List.of(
                "rotor_speed_rad_s", "generator_torque_nm", "pitch_rad", "azimuth_rad", "tower_acceleration_m_s2"));
    }

    /** With every measurement of a run. */
    public Measurement(SignalTable signals) {
        this(signals.measurementKeys());
    }

    private Measurement(List<String> keys) {
        this.keys = keys;
        others = new double[keys.size() - SignalTable.STANDARD_MEASUREMENTS];
        Arrays.fill(others, Double.NaN);
    }

    /** Any measurement of the plant, such as {@code generator_speed_rad_s}. */
    public double get(String key) {
        int index = keys.indexOf(key);
        if (index < 0) {
            throw new IllegalArgumentException("no measurement is named " + key + "; there are " + keys);
        }
        return get(index);
    }

    /** By its place among the run's measurements. */
    public double get(int index) {
        return switch (index) {
            case 0 -> rotorSpeedRadS;
            case 1 -> generatorTorqueNm;
            case 2 -> pitchRad;
            case 3 -> azimuthRad;
            case 4 -> towerAccelerationMS2;
            default -> others[index - SignalTable.STANDARD_MEASUREMENTS];
        };
    }

    /** How many measurements it holds. */
    public int count() {
        return SignalTable.STANDARD_MEASUREMENTS + others.length;
    }

    /** Takes each measurement from its place among the values. It keeps as many as it has room for. */
    public void fill(double[] values, int[] places) {
        rotorSpeedRadS = values[places[0]];
        generatorTorqueNm = values[places[1]];
        pitchRad = values[places[2]];
        azimuthRad = values[places[3]];
        towerAccelerationMS2 = values[places[4]];
        for (int i = 0; i < others.length; i++) {
            others[i] = values[places[SignalTable.STANDARD_MEASUREMENTS + i]];
        }
    }

    public void copyFrom(Measurement other) {
        for (int i = 0; i < others.length && i < other.others.length; i++) {
            others[i] = other.others[i];
        }
        sample = other.sample;
        timeS = other.timeS;
        rotorSpeedRadS = other.rotorSpeedRadS;
        generatorTorqueNm = other.generatorTorqueNm;
        pitchRad = other.pitchRad;
        azimuthRad = other.azimuthRad;
        towerAccelerationMS2 = other.towerAccelerationMS2;
    }
}
