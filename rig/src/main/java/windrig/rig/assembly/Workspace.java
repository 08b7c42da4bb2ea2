package windrig.rig.assembly;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a run's foreign code keeps its files. Without a folder they are not kept. */
public record Workspace(@Nullable Path controller, @Nullable Path plant) {
    public static final Workspace NONE = new Workspace(null, null);
}
