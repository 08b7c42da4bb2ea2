package windrig.config.rotor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import windrig.config.ScenarioBuilder;

class RotorTest {
    private final Rotor rotor = new Rotor(new ScenarioBuilder().build().turbine());

    @Property(tries = 200, seed = "1")
    void shouldEqualThePapersFitAtFinePitch(@ForAll @DoubleRange(min = 2, max = 14) double tsr) {
        double printed = Math.exp(-14.5924 / tsr) * (42.7653 / tsr - 2.4604) / tsr + 0.0036;
        assertThat(rotor.fit().cq(tsr, 0.0019)).isCloseTo(printed, within(1e-15));
        double slope = (rotor.fit().cq(tsr + 1e-5, 0.0019) - rotor.fit().cq(tsr - 1e-5, 0.0019)) / 2e-5;
        assertThat(rotor.fit().slope(tsr)).isCloseTo(slope, within(1e-9));
    }

    @Test
    void shouldKeepThePrintedGainAndKnowTheBest() {
        assertThat(rotor.optimalGainNmS2()).isEqualTo(2.1286e6);
        assertThat(rotor.bestGainNmS2()).isCloseTo(1.790e6, withinPercentage(0.1));
    }

    @Test
    void shouldGiveTheNrelBaselinesRegions() {
        var schedule = new TorqueSchedule(new Rotor(new ScenarioBuilder()
                .set("turbine.preset=nrel-5mw", "turbine.optimal_gain_nm_s2=" + 2.332287 * Math.pow(97, 3))
                .build()
                .turbine()));
        assertThat(schedule.torqueNm(70.0 / 97)).isZero();
        assertThat(schedule.torqueNm(80.0 / 97)).isCloseTo(921.83 * (80 - 70.16224), withinPercentage(0.01));
        assertThat(schedule.optimalToRadS() * 97).isCloseTo(119.0138, within(0.001));
        assertThat(schedule.torqueNm(120.0 / 97)).isCloseTo(3935.04 * (120 - 110.6186), withinPercentage(0.01));
        assertThat(schedule.torqueNm(122.9096 / 97)).isCloseTo(43093.55, withinPercentage(0.001));
    }

    @Test
    void shouldRecoverTheCoefficientsOfACurveThatItFits() {
        AnalyticCurve fit = CurveFit.fit(
                new AnalyticCurve(12, 40, 2, 0.004, 0),
                IntStream.range(4, 28).mapToDouble(i -> i / 2.0).toArray(),
                0);
        assertThat(new double[] {fit.theta1(), fit.theta2(), fit.theta3(), fit.theta4()})
                .containsExactly(new double[] {12, 40, 2, 0.004}, within(1e-8));
    }
}
