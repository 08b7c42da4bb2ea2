package windrig.rig.loop;

/** Takes each frame in turn. The frame is reused afterwards. */
public interface FrameSink {
    void accept(Frame frame);

    /** How many frames it could not take. */
    default long dropped() {
        return 0;
    }

    default FrameSink andThen(FrameSink next) {
        return frame -> {
            accept(frame);
            next.accept(frame);
        };
    }
}
