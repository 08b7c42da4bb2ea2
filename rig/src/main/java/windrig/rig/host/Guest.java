package windrig.rig.host;

/**
 * What a host process runs. It is made there, by a public constructor that takes a list of words and the list of shared
 * buffers.
 */
public interface Guest {
    /** Answers one call, through the buffers. */
    void call();
}
