package windrig.tools.campaign;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windrig.config.input.BadInputException;
import windrig.tools.folder.Output;
import windrig.tools.page.Json;

/** A campaign's folder: its plan, and one small file for each run that is done. Any number of shards may share it. */
public record Campaign(Path folder, Plan plan) {
    /** Starts a folder, or takes up one that has the same plan. */
    public static Campaign in(@Nullable Path wanted, Plan plan) {
        boolean started = wanted != null && Files.isDirectory(wanted.resolve("results"));
        var campaign = new Campaign(started ? requireNonNull(wanted) : Output.newFolder(wanted, plan.name()), plan);
        campaign.folder.resolve("results").toFile().mkdir();
        if (!Files.exists(planFile(campaign.folder))) {
            Output.write(planFile(campaign.folder), Json.pretty(plan));
        } else if (!open(campaign.folder).plan.equals(plan)) {
            throw new BadInputException(
                    campaign.folder,
                    "holds a different campaign; give the same options and inputs to resume it, or --out a new folder");
        }
        return campaign;
    }

    public static Campaign open(Path folder) {
        return new Campaign(folder, Json.read(planFile(folder), Plan.class));
    }

    private static Path planFile(Path folder) {
        return folder.resolve("plan.json");
    }

    private Path resultFile(String run) {
        return folder.resolve("results").resolve(run.replaceAll("\\W", "") + ".json");
    }

    /** The runs of one shard, counted from 1, that are still to do. */
    public List<String> pending(int shard, int shards) {
        List<String> runs = plan.runs();
        return IntStream.range(0, runs.size())
                .filter(i -> i % shards == shard - 1)
                .mapToObj(runs::get)
                .filter(run -> !Files.exists(resultFile(run)))
                .toList();
    }

    /** On all cores. */
    public void run(Grid grid, List<String> runs, PrintWriter err) {
        Trial.inParallel(
                runs,
                "",
                err,
                (run, progress) -> Output.write(
                        resultFile(run),
                        Json.line(Trial.outcome(
                                grid.scenario(run),
                                frame -> {},
                                folder.resolve("results").resolve(run),
                                progress))));
    }

    /** Takes the results of a shard. */
    public void absorb(Campaign shard) {
        if (!shard.plan.equals(plan)) {
            throw new BadInputException(
                    shard.folder, "is a shard of a different campaign; give every shard the same options and inputs");
        }
        pending(1, 1).stream()
                .filter(run -> Files.exists(shard.resultFile(run)))
                .forEach(run -> Output.write(resultFile(run), Json.line(shard.outcome(run))));
    }

    private Trial.Outcome outcome(String run) {
        return Json.read(resultFile(run), Trial.Outcome.class);
    }

    /** Writes the summary, the table and the report of a campaign that is complete. */
    public Findings conclude() {
        Findings findings = Findings.of(plan, this::outcome);
        Output.write(folder.resolve("summary.json"), Json.pretty(findings));
        Output.write(folder.resolve("pairs.csv"), CampaignReport.csv(findings));
        Output.write(folder.resolve("report.html"), CampaignReport.html(plan.name(), findings));
        return findings;
    }
}
