package windrig.rig.assembly;

import org.jspecify.annotations.Nullable;
import java.nio.file.Path;
/** Where a run's foreign code keeps its files. Without a folder they are not kept. */
public record Workspace(@Nullable Path controller, @Nullable Path plant) {
    public static final Workspace NONE = new Workspace(null, null);
}
