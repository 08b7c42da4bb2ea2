package windrig.tools.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import windrig.config.input.BadInputException;
import windrig.config.input.Words;
import windrig.tools.folder.Output;
import windrig.tools.page.Json;
import windrig.tools.page.Page;

@Command(name = "init", description = "Write a commented scenario to start from.")
final class InitCommand extends Tool {
    enum Job {
        BENCH,
        TIMING,
        SOAK
    }

    @Parameters(arity = "0..1", paramLabel = "JOB", description = "bench, timing or soak; by default all three.")
    @Nullable
    Job job;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "The new file, or a folder for it; by default JOB.toml here.")
    Path target = Path.of("");

    @Override
    public Integer call() {
        boolean folder = Files.isDirectory(target.toAbsolutePath());
        if (job == null && !folder) {
            throw new BadInputException("--out names one file, so name one job: bench, timing or soak");
        }
        Map<Job, Path> files = new EnumMap<>(Job.class);
        (job == null ? List.of(Job.values()) : List.of(job))
                .forEach(each -> files.put(
                        each, Output.newFile(folder ? target.resolve(Words.spelling(each) + ".toml") : target)));
        files.forEach((each, file) ->
                Output.write(file, Page.resource("/windrig/tools/cli/" + Words.spelling(each) + ".toml")));
        print(
                Json.object("files", files.values().stream().map(Path::toString).toList()),
                files.values().stream()
                        .map(file -> "Wrote " + file + "; its first lines say how to run it.")
                        .toList());
        return 0;
    }
}
