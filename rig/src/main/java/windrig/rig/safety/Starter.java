package windrig.rig.safety;

import windrig.rig.drive.DriveState;

/** Takes one drive through its start sequence, resetting a fault left from before once at most. */
public final class Starter {
    // Some drives want this long after their first word.
    private static final double FIRST_WORD_S = 0.15;
    private static final double RESET_S = 0.2;

    private final WatchedDrive drive;
    private final double stepS;
    private double heardS;
    private double resetS;

    public Starter(WatchedDrive drive, double stepS) {
        this.drive = drive;
        this.stepS = stepS;
    }

    /** Sends this tick's word, and says whether the drive is running. */
    public boolean step(double speedRpm) {
        heardS += drive.isHeard() ? stepS : 0;
        int word = drive.profile.towardsRunning(drive.state());
        if (heardS < FIRST_WORD_S) {
            word = drive.isHeard() ? drive.profile.towardsRunning(DriveState.INHIBITED) : drive.profile.offWord();
        } else if (drive.state() == DriveState.FAULT && resetS < RESET_S) {
            resetS += stepS;
            word = drive.profile.resetWord();
        } else if (drive.state() != DriveState.FAULT) {
            resetS = RESET_S;
        }
        drive.demand(word, speedRpm, 0, false);
        return heardS >= FIRST_WORD_S && drive.isHeard() && drive.state() == DriveState.ENABLED;
    }
}
