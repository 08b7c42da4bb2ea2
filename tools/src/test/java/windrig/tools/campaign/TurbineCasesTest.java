package windrig.tools.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windrig.config.Scenario;
import windrig.config.ScenarioBuilder;
import windrig.config.input.BadInputException;
import windrig.config.rotor.Rotor;
import windrig.tools.Needs;

/** Whole runs in which the turbine, or what befalls it, is not the usual one. */
class TurbineCasesTest {
    /** The IEA 15-MW, on a tower that 1P meets. */
    static final List<String> LARGE = List.of(
            "turbine.radius_m=120.97",
            "turbine.inertia_kg_m2=3.125e8",
            "turbine.gear_ratio=1",
            "turbine.rated_speed_rad_s=0.7917",
            "turbine.rated_power_w=15.66e6",
            "turbine.max_torque_nm=21.8e6",
            "turbine.max_torque_rate_nm_s=4.5e6",
            "turbine.min_speed_rad_s=0.4",
            "turbine.pitch_kp_s=1.06",
            "turbine.pitch_ki=0.18",
            "turbine.max_pitch_rate_rad_s=0.035",
            "tower.natural_frequency_rad_s=0.62",
            "tower.modal_mass_kg=1.06e6",
            "tower.height_m=150",
            "tower.imbalance_kg_m=43200",
            "controller.tower_frequency_rad_s=0.62");

    /** Every row of a run. */
    private record Run(List<String> keys, List<double[]> rows, Trial.Outcome outcome) {
        static Run of(ScenarioBuilder builder) {
            Scenario scenario = builder.build();
            List<double[]> rows = new ArrayList<>();
            return new Run(
                    scenario.signals().keys(), rows, Trial.outcome(scenario, frame -> rows.add(frame.values.clone())));
        }

        double at(double timeS, String key) {
            return rows.get((int) Math.round(100 * timeS))[keys.indexOf(key)];
        }
    }

    private static ScenarioBuilder large(Stream<String> assignments) {
        return new ScenarioBuilder()
                .set("turbine.cq_table=" + Needs.data("rotor/Cp_Ct_Cq.IEA15MW.txt"), "run.duration_s=60")
                .set("wind.kind=steady", "wind.mean_m_s=9")
                .set(assignments.toArray(String[]::new));
    }

    private static ScenarioBuilder steady(String preset, double windMS, double durationS) {
        return new ScenarioBuilder()
                .set(
                        "turbine.preset=" + preset,
                        "wind.kind=steady",
                        "wind.mean_m_s=" + windMS,
                        "run.duration_s=" + durationS);
    }

    @Test
    void shouldNameEachKeyThatALargerTurbineLeavesOut() {
        assertThat(Trial.outcome(large(LARGE.stream()).build()).warnings())
                .singleElement()
                .asString()
                .contains("controller.r");
        assertThat(Trial.outcome(large(LARGE.stream()).set("controller.r=0.2").build())
                        .warnings())
                .isEmpty();
        for (String left : LARGE) {
            String said;
            try {
                said = Trial.outcome(large(LARGE.stream().filter(other -> !other.equals(left)))
                                .build())
                        .warnings()
                        .toString();
            } catch (BadInputException e) {
                said = e.getMessage();
            }
            assertThat(said).contains(left.replaceAll(".*\\.(\\w+)=.*", "$1"));
        }
    }

    @Test
    void shouldWarnOfAResonanceBelowWhereTheControllerActs() {
        assertThat(Trial.outcome(large(LARGE.stream())
                                .set("turbine.min_speed_rad_s=0.5236")
                                .build())
                        .warnings())
                .anyMatch(warning -> warning.contains("is not avoided"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"IEA15MW", "NREL5MW", "NREL5MW.2019"})
    void shouldStayUnderBetzAndBrakeARunawayPastATablesEdges(String table) {
        var rotor = new Rotor(new ScenarioBuilder()
                .set("turbine.cq_table=" + Needs.data("rotor/Cp_Ct_Cq." + table + ".txt"))
                .build()
                .turbine());
        for (double windMS = 0.05; windMS < 80; windMS *= 1.1) {
            for (double pitchRad = 0; pitchRad < 1.6; pitchRad += 0.05) {
                assertThat(rotor.aerodynamicTorqueNm(1, windMS, pitchRad))
                        .isLessThan(Rotor.BETZ_LIMIT * 0.5 * 1.225 * Math.PI * 63 * 63 * Math.pow(windMS, 3));
            }
        }
        assertThat(rotor.aerodynamicTorqueNm(1, 1, 0)).isNegative();
        assertThat(rotor.aerodynamicTorqueNm(1, 25, Rotor.FEATHER_RAD)).isNegative();
        assertThat(rotor.aerodynamicTorqueNm(0, 10, 0)).isPositive();
    }

    @Test
    void shouldNotPassInSilenceWhenThePitchLoopSwingsTheTower() {
        assertThat(Trial.outcome(steady("nrel-5mw-thin", 14, 300).build()).warnings())
                .anyMatch(warning -> warning.contains("swung fore and aft"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"nrel-5mw-soft", "nrel-5mw-thin"})
    void shouldStartFromRestAndFeather(String preset) {
        Run run = Run.of(steady(preset, 9, 500).set("plant.start_speed_rad_s=0", "plant.start_pitch_rad=1.57"));
        assertThat(run.at(0, "rotor_speed_rad_s")).isZero();
        assertThat(run.at(500, "rotor_speed_rad_s")).isCloseTo(7.7 * 9 / 63, withinPercentage(7));
        assertThat(Run.of(steady(preset, 5, 900).set("plant.start_speed_rad_s=0"))
                        .at(900, "power_w"))
                .isGreaterThan(3e5);
    }

    @Test
    void shouldLoseTheGridStickThePitchAndReverseASensor() {
        Run run = Run.of(steady("nrel-5mw-thin", 18, 30)
                .set(
                        "tower.accelerometer_noise_m_s2=0",
                        "fault=[{kind='grid-loss', start_s=10, duration_s=2}, {kind='pitch-stuck', start_s=20},"
                                + " {kind='sensor-gain', signal='tower_acceleration_m_s2', amount=-1, start_s=5}]"));
        assertThat(run.at(9.9, "generator_torque_nm")).isGreaterThan(35_000);
        assertThat(run.at(10.02, "generator_torque_nm")).isZero();
        assertThat(run.at(16, "generator_torque_nm")).isGreaterThan(35_000);
        assertThat(run.at(30, "pitch_rad")).isEqualTo(run.at(20, "pitch_rad")).isNotEqualTo(run.at(19, "pitch_rad"));
        assertThat(run.at(4, "measured_acceleration_m_s2")).isEqualTo(run.at(4, "tower_acceleration_m_s2"));
        assertThat(run.at(6, "measured_acceleration_m_s2")).isEqualTo(-run.at(6, "tower_acceleration_m_s2"));
    }

    @Test
    void shouldLetAWrongModelMisleadTheControllerAlone() {
        Run right = Run.of(steady("nrel-5mw-thin", 9, 200));
        Run wrong = Run.of(steady("nrel-5mw-thin", 9, 200).set("controller.model.air_density_kg_m3=1"));
        assertThat(right.at(200, "wind_estimate_m_s")).isCloseTo(9, withinPercentage(2));
        assertThat(wrong.at(200, "wind_estimate_m_s")).isGreaterThan(9.4);
        assertThat(wrong.at(200, "power_w")).isCloseTo(right.at(200, "power_w"), withinPercentage(3));
    }
}
