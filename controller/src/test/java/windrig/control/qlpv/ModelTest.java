package windrig.control.qlpv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Scale;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import windrig.config.ControllerSpec;
import windrig.config.Scenario;
import windrig.config.ScenarioBuilder;
import windrig.config.rotor.Rotor;

/** The controller's model against the equations that it comes from, written out again here. */
class ModelTest {
    private final Scenario scenario = new ScenarioBuilder()
            .set("controller.resonance=[{frequency_rad_s=2.85, harmonic=3}]")
            .build();
    private final Rotor rotor = new Rotor(scenario.turbine());
    private final DemodulatedTower tower = DemodulatedTower.of(scenario.controller());

    private double[] rates(double[] s, double windMS, double offsetMNm) {
        double[] rate = new double[9];
        Resonance.paper(1, 1).derivative(Math.sqrt(0.5), s[8], s, 0, rate);
        Resonance.paper(3, 1).derivative(2.85, s[8], s, 4, rate);
        rate[8] =
                (rotor.aerodynamicTorqueNm(s[8], windMS, 0.0019) - 2.1286e6 * s[8] * s[8] - 1e6 * offsetMNm) / 35.444e6;
        return rate;
    }

    private static double[] plus(double[] a, double scale, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> a[i] + scale * b[i])
                .toArray();
    }

    private static double[] unit(int index) {
        return IntStream.range(0, 9).mapToDouble(i -> i == index ? 1 : 0).toArray();
    }

    @Property(tries = 50, seed = "1")
    void shouldLineariseAsFiniteDifferencesDo(@ForAll @DoubleRange(min = 0.3, max = 1.4) @Scale(3) double speedRadS) {
        var lineariser = new Lineariser(rotor, tower);
        double windMS = lineariser.windMS(speedRadS);
        tower.settle(speedRadS);
        double[] steady = tower.state();
        assertThat(Arrays.copyOf(rates(steady, windMS, 0), 8)).containsExactly(new double[8], within(1e-12));
        DMatrixRMaj a = lineariser.continuous(speedRadS);
        LocalModel model =
                new ModelGrid(rotor, tower, ControllerSpec.Scheduling.NEAREST).at(speedRadS, new LocalModel(9));
        for (int j = 0; j < 9; j++) {
            double[] up = plus(steady, 1e-6, unit(j));
            double[] down = plus(steady, -1e-6, unit(j));
            double[] difference = plus(rates(up, windMS, 0), -1, rates(down, windMS, 0));
            for (int i = 0; i < 9; i++) {
                assertThat(a.get(i, j)).isCloseTo(difference[i] / 2e-6, within(1e-7));
            }
            assertThat(model.output(up, 0) - model.output(down, 0))
                    .isCloseTo(Math.hypot(up[2], up[3]) - Math.hypot(down[2], down[3]), within(1e-12));
        }
        double windSlope = (rates(steady, windMS + 1e-5, 0)[8] - rates(steady, windMS - 1e-5, 0)[8]) / 2e-5;
        assertThat(lineariser.windGain(speedRadS) / 35.444e6).isCloseTo(windSlope, within(1e-9));
    }

    @Test
    void shouldDiscretiseAFastModeAsIntegrationDoes() {
        tower.settle(1.2);
        var lineariser = new Lineariser(rotor, tower);
        var model = new LocalModel(9);
        lineariser.fill(model, 1.2);
        DMatrixRMaj a = lineariser.continuous(1.2);
        var deviation = new DMatrixRMaj(unit(6));
        for (int i = 0; i < 200_000; i++) {
            CommonOps_DDRM.multAdd(1 / 200_000.0, a, deviation.copy(), deviation);
        }
        double[] next = new double[9];
        model.propagate(plus(tower.state(), 1, unit(6)), lineariser.windMS(1.2), 0, next);
        assertThat(plus(next, -1, tower.state())).containsExactly(deviation.data, within(3e-4));
    }

    @Property(tries = 20, seed = "2")
    void shouldRebuildTheRealTowersMotionUnderAnySpeedHistory(@ForAll long seed) {
        var random = new Random(seed);
        double speedRadS = 0.3 + random.nextDouble();
        tower.settle(speedRadS);
        double[] s = {tower.state()[2], tower.state()[0], 0, speedRadS};
        for (int second = 0; second < 100; second++) {
            double slope = 0.1 * random.nextGaussian() - 0.1 * (s[3] - 0.7);
            UnaryOperator<double[]> f = y -> new double[] {y[1], Math.cos(y[2]) - 0.1 * y[1] - 0.5 * y[0], y[3], slope};
            for (int tick = 0; tick < 100; tick++) {
                for (int i = 0; i < 10; i++) {
                    s = plus(s, 1e-3, f.apply(plus(s, 5e-4, f.apply(s))));
                }
                tower.advance(s[3], 0.01);
            }
            assertThat(tower.state()[2] * Math.cos(s[2]) - tower.state()[3] * Math.sin(s[2]))
                    .isCloseTo(s[0], within(1e-4));
        }
    }
}
