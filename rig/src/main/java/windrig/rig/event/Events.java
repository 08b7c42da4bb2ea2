package windrig.rig.event;

/** Takes a line for the run's log. Any thread but the plant's may call it, and it does not block. */
public interface Events {
    Events NONE = (kind, text) -> {};

    void log(String kind, String text);
}
