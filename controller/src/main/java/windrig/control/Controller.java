package windrig.control;

/**
 * A turbine controller: a function of the measurements it has been given, in order. It has no clock of its own, so a
 * replay gives the same commands. One thread calls it. Samples may be skipped; {@link Measurement#timeS} says by how much.
 */
public interface Controller extends AutoCloseable {
    /** Answers one sample. Both objects are reused from call to call. */
    void step(Measurement in, Command out);

    @Override
    default void close() {}
}
