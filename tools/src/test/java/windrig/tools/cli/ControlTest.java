package windrig.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windrig.config.ScenarioBuilder;
import windrig.config.Signal;
import windrig.tools.campaign.Trial;

/** What the controllers achieve in closed loop. No seed here was used for tuning. */
class ControlTest {
    private static final String SEEDS = "--seeds=1001-1024";

    @TempDir
    Path folder;

    private JsonNode variants(Object... arguments) {
        return Cli.json("campaign", arguments, "--out", folder.resolve("campaign" + Arrays.deepHashCode(arguments)))
                .get("variants");
    }

    private static double mean(JsonNode variant, String figure) {
        return variant.get(figure).get("mean").asDouble();
    }

    @Test
    void shouldBeatThePaperAndTheExclusionZoneWithTheRecommendedTuning() {
        JsonNode best = variants(Needs.EXAMPLES.resolve("best.toml"), SEEDS).get(0);
        assertThat(mean(best, "del_change_pct")).isLessThan(-65);
        assertThat(mean(best, "energy_change_pct")).isGreaterThan(-0.36);
        JsonNode zone =
                variants(Needs.EXAMPLES.resolve("exclusion-zone.toml"), SEEDS).get(0);
        assertThat(mean(zone, "del_change_pct")).isBetween(mean(best, "del_change_pct"), -30.0);
        assertThat(mean(zone, "energy_change_pct")).isLessThan(mean(best, "energy_change_pct"));
    }

    @ParameterizedTest
    @CsvSource({"0.92,4", "1.08,4", "1,2"})
    void shouldTrackTheTowerAndDoAsWellAsIfTold(double share, double points) {
        double trueRadS = share * Math.sqrt(0.5);
        String[] keys = {"wind.kind=turbulent", "controller.q=0.25", "tower.natural_frequency_rad_s=" + trueRadS};
        for (int seed = 1001; seed <= 1012; seed++) {
            Trial.outcome(
                    new ScenarioBuilder()
                            .set(keys)
                            .set("controller.track_tower=true", "run.duration_s=600", "wind.seed=" + seed)
                            .build(),
                    frame -> {
                        if (frame.tick >= 30_000 && frame.tick % 100 == 0) {
                            assertThat(frame.get(Signal.TOWER_FREQUENCY_ESTIMATE_RAD_S))
                                    .isCloseTo(trueRadS, withinPercentage(1));
                        }
                    });
        }
        JsonNode tracked = variants("--seeds=1001-1012", Cli.set(keys), Cli.set("controller.track_tower=true"))
                .get(0);
        JsonNode told = variants(
                        "--seeds=1001-1012", Cli.set(keys), Cli.set("controller.tower_frequency_rad_s=" + trueRadS))
                .get(0);
        assertThat(mean(tracked, "del_change_pct")).isLessThan(mean(told, "del_change_pct") + points);
    }

    @Test
    void shouldKeepOffTwoResonancesAtOnce() {
        JsonNode variant = variants(Needs.EXAMPLES.resolve("two-resonances.toml"), "--seeds=1001-1008")
                .get(0);
        for (int i = 0; i < 2; i++) {
            String seconds = "/near_resonance_s/" + i;
            ToDoubleFunction<String> total = who -> variant.get("winds")
                    .valueStream()
                    .mapToDouble(wind -> wind.at(who + seconds).asDouble())
                    .sum();
            assertThat(total.applyAsDouble("/outcome")).isLessThan(total.applyAsDouble("/printed_k"));
        }
        assertThat(variant.at("/del_change_pct/high").asDouble()).isNegative();
    }

    @Test
    void shouldSetAKeyInEachControllerThatHasItOverItsFile() {
        Object[] rivals = {
            "--controller",
            Needs.EXAMPLES.resolve("best.toml"),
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

    @ParameterizedTest
    @ValueSource(
            strings = {
                "controller.limits=false",
                "controller.limits=true",
                "controller.kind=exclusion-zone",
                "turbine.preset=nrel-5mw"
            })
    void shouldGoFromACalmThroughAStormAndBackWithoutABump(String assignment) throws IOException {
        Path wind = Files.writeString(
                folder.resolve("storm.csv"),
                "time,wind\n0,0\n50,0\n500,8\n1000,18\n1100,18\n1400,32\n1500,32\n1800,18\n2200,18\n2700,8\n3000,8\n");
        List<double[]> rows = new ArrayList<>();
        Trial.outcome(
                new ScenarioBuilder()
                        .windFiles(List.of(wind))
                        .set(assignment, "wind.rotor_averaging=false")
                        .build(),
                frame -> rows.add(frame.values.clone()));
        BiFunction<Integer, Signal, Double> at = (second, signal) -> rows.get(100 * second)[signal.ordinal()];
        assertThat(at.apply(1100, Signal.POWER_W)).isCloseTo(5_296_610, withinPercentage(1));
        assertThat(at.apply(1500, Signal.POWER_W)).isZero();
        assertThat(at.apply(2200, Signal.POWER_W)).isCloseTo(5_296_610, withinPercentage(1));
        assertThat(at.apply(3000, Signal.ROTOR_SPEED_RAD_S)).isCloseTo(7.7 * 8 / 63, withinPercentage(4));
        assertThat(rows.stream()
                        .mapToDouble(row -> row[Signal.ROTOR_SPEED_RAD_S.ordinal()])
                        .max()
                        .orElseThrow())
                .isLessThan(1.15 * 1.26711);
        // The offset law takes back between these times: torque never moves by 2 % of rated within a second.
        assertThat(IntStream.range(2550, 2680)
                        .mapToDouble(second -> Math.abs(at.apply(second, Signal.TORQUE_COMMAND_NM)
                                - at.apply(second - 1, Signal.TORQUE_COMMAND_NM)))
                        .max()
                        .orElseThrow())
                .isLessThan(0.02 * 43_094);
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
