package windrig.rig.event;

import java.util.function.Supplier;

/** A foreign plant has died, hung or given up. It is made beforehand and worded later, so throwing it allocates nothing. */
public final class PlantFailure extends RuntimeException {
    private final transient Supplier<String> words;

    public PlantFailure(Supplier<String> words) {
        super(null, null, false, false);
        this.words = words;
    }

    @Override
    public String getMessage() {
        return words.get();
    }
}
