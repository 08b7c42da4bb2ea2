package windrig.tools.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command that makes a new folder puts it. */
final class FolderOption {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for the results, new or empty. By default a new one under runs/.")
    @Nullable
    Path path;
}
