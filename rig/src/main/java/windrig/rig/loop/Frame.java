package windrig.rig.loop;

import java.util.stream.Stream;
import windrig.config.Signal;
import windrig.control.Measurement;
import windrig.rig.exchange.Arrival;

/** One tick: every signal, and the commands that were taken up in it, oldest first. The newest that was not lost acted. */
public final class Frame {
    /** Further commands wait for the next tick. Only an injected delay bunches so many. */
    public static final int MAX_COMMANDS = 8;

    public long tick;

    /** Indexed by {@link Signal}. NaN where there is nothing to say. */
    public final double[] values = new double[Signal.ALL.size()];

    public final Arrival[] commands =
            Stream.generate(Arrival::new).limit(MAX_COMMANDS).toArray(Arrival[]::new);
    public int commandCount;

    public double get(Signal signal) {
        return values[signal.ordinal()];
    }

    public void set(Signal signal, double value) {
        values[signal.ordinal()] = value;
    }

    /** What the controller was sent. */
    public void measurement(Measurement into) {
        into.sample = tick;
        into.timeS = get(Signal.TIME_S);
        into.rotorSpeedRadS = get(Signal.MEASURED_SPEED_RAD_S);
        into.generatorTorqueNm = get(Signal.MEASURED_TORQUE_NM);
        into.pitchRad = get(Signal.MEASURED_PITCH_RAD);
        into.azimuthRad = get(Signal.AZIMUTH_RAD);
        into.towerAccelerationMS2 = get(Signal.MEASURED_ACCELERATION_M_S2);
    }

    public void copyFrom(Frame other) {
        tick = other.tick;
        System.arraycopy(other.values, 0, values, 0, values.length);
        commandCount = other.commandCount;
        for (int i = 0; i < commandCount; i++) {
            commands[i].copyFrom(other.commands[i]);
        }
    }
}
