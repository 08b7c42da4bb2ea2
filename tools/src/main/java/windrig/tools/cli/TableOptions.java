package windrig.tools.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import windrig.config.Scenario;
import windrig.config.ScenarioBuilder;
import windrig.config.toml.TomlWriter;

/** A file to read, and what settles any doubt about it. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields
final class TableOptions {
    @Parameters(paramLabel = "FILE", description = "Its format is found from its content.")
    Path file;

    @Option(names = "--column", paramLabel = "NAME", description = "The column, where several could be meant.")
    @Nullable
    String column;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "A [wind] key that says how to read it, such as wind.date_order=dmy or wind.step_s=0.1.")
    List<String> assignments = new ArrayList<>();

    Scenario scenario() {
        var builder = new ScenarioBuilder().windFiles(List.of(file));
        if (column != null) {
            builder.set("wind.column=" + TomlWriter.literal(column));
        }
        return builder.set(assignments.toArray(String[]::new)).build();
    }
}
