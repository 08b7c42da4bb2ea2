package windrig.tools.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import windrig.config.Scenario;
import windrig.config.input.Words;
import windrig.plant.wind.file.Survey;
import windrig.plant.wind.file.WindFile;
import windrig.tools.folder.Output;
import windrig.tools.folder.WindPage;
import windrig.tools.page.Json;
import windrig.tools.page.Units;

@Command(
        name = "wind",
        description = "Show what a wind file holds, and how it is read: its stored rows, at the hub for a full field.")
final class WindCommand extends Tool {
    @Mixin
    final TableOptions table = new TableOptions();

    @Option(
            names = "--out",
            paramLabel = "PAGE",
            description = "Also draw its series, gaps and histogram, in this new HTML file.")
    @Nullable
    Path page;

    @Override
    public Integer call() {
        Scenario scenario = table.scenario();
        Optional.ofNullable(page).ifPresent(Output::newFile);
        Survey s = Survey.of(WindFile.open(table.file, scenario));
        WindFile wind = s.wind();
        List<String> notes = new ArrayList<>(s.notes().all());
        String policy =
                "; in a run, wind.gaps = " + Words.spelling(scenario.wind().gaps());
        if (s.missing() > 0) {
            notes.add(s.missing() + " of " + s.samples() + " rows have no speed" + policy);
        }
        if (s.gaps() > 0) {
            notes.add("rows are left out in " + Words.count(s.gaps(), "place") + ", for " + Units.duration(s.gapsS())
                    + " in all" + policy);
        }
        List<List<String>> rows = new ArrayList<>(List.of(
                List.of("format", wind.format()),
                List.of("column", wind.source()),
                List.of("samples", s.samples() + ", of which " + s.missing() + " missing"),
                List.of(
                        "duration",
                        Words.number(s.durationS(), 10) + " s, mostly in steps of " + Words.number(s.stepS()) + " s"),
                List.of("mean", Words.number(s.meanMS(), 7) + " m/s"),
                List.of("std", Words.number(s.stdMS(), 7) + " m/s"),
                List.of("range", Words.number(s.minMS()) + " to " + Words.number(s.maxMS()) + " m/s")));
        notes.forEach(note -> rows.add(List.of(s.notes().doubts().contains(note) ? "warning" : "note", note)));
        if (page != null) {
            Output.write(page, WindPage.html(s, notes));
            rows.add(List.of("page", page.toString()));
        }
        print(
                Json.object(
                        "format",
                        wind.format(),
                        "column",
                        wind.source(),
                        "samples",
                        s.samples(),
                        "missing",
                        s.missing(),
                        "duration_s",
                        s.durationS(),
                        "step_s",
                        s.stepS(),
                        "mean_m_s",
                        s.meanMS(),
                        "std_m_s",
                        s.stdMS(),
                        "min_m_s",
                        s.minMS(),
                        "max_m_s",
                        s.maxMS(),
                        "notes",
                        notes,
                        "warnings",
                        s.notes().doubts()),
                columns(rows));
        return 0;
    }
}
