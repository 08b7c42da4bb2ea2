package windrig.plant;

import java.util.List;

/**
 * A turbine, as one step function over the run's values, which are indexed by its {@link SignalTable}. One thread calls
 * it. It has no clock, and a step should not allocate.
 */
public interface Plant extends AutoCloseable {
    /** Given the first wind, writes the initial state: every truth signal, the generator's torque included. */
    void start(double[] values);

    /**
     * Moves from the tick before to this one. It reads the wind at this tick, the generator torque over the step, and the
     * other commands; it writes the other truth signals, and the wind if that is its own.
     */
    void step(long tick, double[] values);

    /** What it could not obey, or complained of. Asked after the last step. */
    default List<String> warnings() {
        return List.of();
    }

    @Override
    default void close() {}
}
