package windrig.control.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

class BandPassTest {
    @Property(tries = 30, seed = "15")
    void shouldPassItsCentreAndNeitherBiasNorDrift(
            @ForAll @DoubleRange(min = 0.3, max = 12) double centreRadS,
            @ForAll @DoubleRange(min = 1, max = 5) double width,
            @ForAll @DoubleRange(min = -10, max = 10) double bias) {
        var filter = new BandPass(width);
        double stepS = 0.01 / centreRadS;
        for (int i = 0; i < 12_000; i++) {
            double angleRad = 0.01 * i;
            double offset = i < 100 ? 0 : bias * (1 + 1e-6 * angleRad);
            filter.step(Math.sin(angleRad) + offset, centreRadS, i == 0 ? 0 : stepS);
            if (i > 11_000) {
                assertThat(filter.inPhase()).isCloseTo(Math.sin(angleRad), within(1e-3));
                assertThat(filter.lagging()).isCloseTo(-Math.cos(angleRad), within(1e-3));
            }
        }
    }
}
