package windrig.rig.plant;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import windrig.config.RunSpec;
import windrig.plant.Plant;
import windrig.rig.host.WorkFolder;

/** A plant's folder and host while they are being set up. Unless a plant has taken them over, closing this ends both. */
public final class Opening implements AutoCloseable {
    public final WorkFolder folder;
    private @Nullable ModelHost host;
    private boolean done;

    /** With no path, the folder is a temporary one. */
    public Opening(@Nullable Path kept) throws IOException {
        folder = new WorkFolder(kept);
    }

    /** With a run, the host gets its controller's priority. */
    public ModelHost host(ModelHost.Launch launch, @Nullable RunSpec realTime) throws IOException {
        host = new ModelHost(launch, folder, realTime);
        return host;
    }

    public Plant done(Plant plant) {
        done = true;
        return plant;
    }

    @Override
    public void close() {
        if (!done && host != null) {
            host.close();
        } else if (!done) {
            folder.close();
        }
    }
}
