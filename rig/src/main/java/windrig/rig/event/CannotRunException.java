package windrig.rig.event;

import java.nio.file.FileSystemException;

/** The input was sound, but the machine or a peer would not play: a busy port, an absent controller, a full disk. */
public final class CannotRunException extends RuntimeException {
    public CannotRunException(String problem) {
        super(problem);
    }

    public CannotRunException(String problem, Throwable cause) {
        super(problem + " (" + rootMessage(cause) + ")", cause);
    }

    public static String rootMessage(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return root instanceof FileSystemException || root.getMessage() == null ? root.toString() : root.getMessage();
    }
}
