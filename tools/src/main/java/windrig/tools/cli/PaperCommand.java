package windrig.tools.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import windrig.tools.folder.Output;
import windrig.tools.folder.Summary;
import windrig.tools.page.Json;
import windrig.tools.paper.Claim;
import windrig.tools.paper.Paper;

@Command(
        name = "paper",
        description =
                "Compute every experiment of the published paper, and write one page with our figures beside theirs.")
final class PaperCommand extends Tool {
    @Mixin
    final FolderOption folder = new FolderOption();

    @Option(
            names = "--winds",
            description = "How many seeded winds Case 2 is averaged over (default: ${DEFAULT-VALUE}).")
    int winds = 12;

    @Option(names = "--cq-table", paramLabel = "FILE", description = "A Cp_Ct_Cq table to draw beside the paper's fit.")
    @Nullable
    Path table;

    @Override
    public Integer call() {
        requireRange("--winds", winds, 1, 1000);
        Path target = Output.newFolder(folder.path, "paper");
        Paper paper = Paper.reproduce(winds, table);
        Object result = Json.object("format_version", Summary.FORMAT_VERSION, "claims", paper.claims());
        Output.write(target.resolve("summary.json"), Json.pretty(result));
        Output.write(target.resolve("report.html"), paper.html());
        List<String> lines = columns(
                Stream.concat(Stream.of(Paper.HEADINGS), paper.claims().stream().map(Claim::row))
                        .map(row -> row.subList(0, 4))
                        .toList());
        print(
                result,
                Stream.concat(lines.stream(), Stream.of("Report: " + target.resolve("report.html")))
                        .toList());
        return 0;
    }
}
