package windrig.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windrig.config.Scenario;
import windrig.config.ScenarioBuilder;
import windrig.config.rotor.Rotor;
import windrig.control.qlpv.DemodulatedTower;
import windrig.control.qlpv.QlpvMpc;

/** Against a separate numpy model of the method. */
class ReferenceTest {
    private static final Path FOLDER = Needs.RESOURCES.resolve("reference");
    private static final JsonNode EXPECTED = Cli.parse(Cli.read(FOLDER.resolve("turbulent.json")));

    @TempDir
    Path folder;

    private JsonNode sim(int wind, String assignment) {
        return Cli.json(
                "sim",
                "--wind",
                FOLDER.resolve("turbulent-" + wind + ".csv"),
                "--out",
                folder.resolve(wind + assignment),
                Cli.set("wind.rotor_averaging=false", "run.record_every=1000", assignment));
    }

    private static JsonNode expected(int wind, String controller) {
        return EXPECTED.get("turbulent-" + wind + ".csv").get(controller);
    }

    @Test
    void shouldGiveTheFirstSolves() {
        Scenario scenario = new ScenarioBuilder().build();
        assertThat(Cli.parse(Cli.read(FOLDER.resolve("first-solves.json"))))
                .hasSize(6)
                .allSatisfy(solve -> {
                    var mpc = new QlpvMpc(
                            new Rotor(scenario.turbine()),
                            scenario.controller(),
                            DemodulatedTower.of(scenario.controller()));
                    double[] state = solve.get("state")
                            .valueStream()
                            .mapToDouble(JsonNode::asDouble)
                            .toArray();
                    assertThat(mpc.offsetNm(state, solve.get("wind_m_s").asDouble(), 0))
                            .isCloseTo(solve.get("torque_offset_nm").asDouble(), withinPercentage(1e-4));
                });
    }

    @Test
    void shouldGiveEachWindsBaselineAndTheMeanChangeInFatigue() {
        double[] excess = new double[2];
        for (int wind = 1; wind <= 6; wind++) {
            JsonNode baseline = sim(wind, "controller.kind=k-omega-squared");
            double delNm = baseline.get("tower_base_del_nm").asDouble();
            assertThat(baseline.get("energy_kwh").asDouble())
                    .isCloseTo(
                            expected(wind, "k-omega-squared").get("energy_kwh").asDouble(), withinPercentage(0.01));
            assertThat(delNm)
                    .isCloseTo(
                            expected(wind, "k-omega-squared")
                                    .get("tower_base_del_nm")
                                    .asDouble(),
                            withinPercentage(0.3));
            for (int i = 0; i < 2; i++) {
                String q = i == 0 ? "0.1" : "0.25";
                double changePct = 100
                        * (sim(wind, "controller.q=" + q)
                                                .get("tower_base_del_nm")
                                                .asDouble()
                                        / delNm
                                - 1);
                excess[i] += (changePct
                                - expected(wind, "qlpv-mpc q=" + q)
                                        .get("del_change_pct")
                                        .asDouble())
                        / 6;
            }
        }
        assertThat(excess).containsExactly(new double[2], within(1.0));
    }

    @Test
    void shouldReproduceThePapersExperiments() {
        Map<String, Double> ours = Cli.json("paper", "--winds=2", "--out", folder)
                .get("claims")
                .valueStream()
                .collect(Collectors.toMap(
                        claim -> claim.get("figure").asText(),
                        claim -> claim.get("ours").asDouble()));
        assertThat(ours.get("First reaches ωn: MPC, nearest")).isCloseTo(108, within(2.0));
        assertThat(ours.get("First reaches ωn: MPC, interpolated")).isCloseTo(108, within(2.0));
        assertThat(ours.get("First reaches ωn: K·ω²")).isCloseTo(43.5, within(0.1));
        assertThat(ours.get("Each split peak at ω = 2, against the tower's")).isCloseTo(-3, within(0.1));
        assertThat(ours.get("Steady amplitude at ωn")).isCloseTo(14.142, within(0.001));
    }
}
