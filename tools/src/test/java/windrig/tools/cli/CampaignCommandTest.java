package windrig.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import windrig.tools.Needs;

/** The options of campaigns and margins. */
class CampaignCommandTest {

    @TempDir
    Path folder;

    private JsonNode variants(Object... arguments) {
        return Cli.json("campaign", arguments, "--out", folder.resolve("campaign" + Arrays.deepHashCode(arguments)))
                .get("variants");
    }

    @Test
    void shouldSetAKeyInEachControllerThatHasItOverItsFile() {
        Object[] rivals = {
            "--controller",
            Needs.EXAMPLES.resolve("two-resonances.toml"),
            "--controller=exclusion-zone",
            "--set=run.duration_s=30"
        };
        JsonNode set = variants(rivals, Cli.set("controller.q=0", "controller.band_rad_s=0.1"));
        JsonNode varied = variants(rivals, "--vary=controller.q=0", "--vary=controller.band_rad_s=0.1");
        JsonNode plain = variants(rivals);
        for (int i = 0; i < 2; i++) {
            assertThat(set.get(i).get("winds"))
                    .isEqualTo(varied.get(i).get("winds"))
                    .isNotEqualTo(plain.get(i).get("winds"));
        }
        assertThat(Cli.run("campaign", "--controller=exclusion-zone", "--set=controller.q=0")
                        .err())
                .contains("none of these controllers");
    }

    @Test
    void shouldVaryThePreset() {
        assertThat(variants("--vary=turbine.preset=nrel-5mw", "--set=run.duration_s=30")
                        .at("/0/winds"))
                .isEqualTo(variants("--set=turbine.preset=nrel-5mw", "--set=run.duration_s=30")
                        .at("/0/winds"));
    }

    @ParameterizedTest
    @CsvSource({"1,1", "1e7,0"})
    void shouldJudgeACampaignsChecks(double maxPowerW, int failures) {
        Cli result = Cli.run(
                "campaign",
                "--json",
                "--out",
                folder,
                Cli.set("run.duration_s=5", "check=[{signal='power_w', max=" + maxPowerW + "}]"));
        assertThat(result.exit()).isEqualTo(failures);
        assertThat(Cli.parse(result.out()).at("/variants/0/failures").asInt(-1)).isEqualTo(failures);
    }

    @Test
    void shouldMergeShardsIntoTheUnshardedCampaignAndResume() {
        Object[] plan = {
            "campaign",
            "--controller=qlpv-mpc",
            "--controller=exclusion-zone",
            "--vary=controller.q=0.1,0.3",
            "--seeds=1-3",
            "--set=run.duration_s=60"
        };
        Cli.json(plan, "--out", folder.resolve("whole"));
        IntStream.rangeClosed(1, 3)
                .forEach(i -> Cli.json(plan, "--shard=" + i + "/3", "--out", folder.resolve("shard" + i)));
        assertThat(Cli.run(
                                "campaign",
                                "--merge",
                                folder.resolve("shard1"),
                                folder.resolve("shard2"),
                                "--out",
                                folder.resolve("part"))
                        .err())
                .contains("in none of the shards");
        Cli.json(
                "campaign",
                "--merge",
                folder.resolve("shard1"),
                folder.resolve("shard2"),
                folder.resolve("shard3"),
                "--out",
                folder.resolve("merged"));
        Cli.json(plan, "--out", folder.resolve("shard1"));
        for (String name : List.of("summary.json", "pairs.csv", "report.html")) {
            assertThat(folder.resolve("merged").resolve(name))
                    .hasSameBinaryContentAs(folder.resolve("whole").resolve(name));
            assertThat(folder.resolve("shard1").resolve(name))
                    .hasSameBinaryContentAs(folder.resolve("whole").resolve(name));
        }
    }

    @Test
    void shouldFindTheDelayAtWhichTheWatchdogTrips() {
        JsonNode found = Cli.json("timing", "--margin=delay", "--out", folder, Cli.set("run.duration_s=5"));
        assertThat(found.at("/margins/0/holds").asDouble()).isCloseTo(0.25, within(1e-9));
        assertThat(Cli.parse(Cli.read(folder.resolve("margins.json")))).isEqualTo(found);
        assertThat(Cli.run("timing", "--margin=delay", Cli.set("run.duration_s=5", "controller.kind=external"))
                        .err())
                .contains("needs 10 s");
    }
}
