package windrig.rig.drive;

/** A drive as the plant thread sees it: neither call blocks or allocates. */
public interface DrivePort {
    /** Starts an exchange with these written channels. */
    void send(double[] signals);

    /** Fills the read channels if a good reply has come since the last call. */
    Drive.Result receive(double[] signals);
}
