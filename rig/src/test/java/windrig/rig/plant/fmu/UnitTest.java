package windrig.rig.plant.fmu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitTest {
    @ParameterizedTest
    @CsvSource({
        "rpm, rad/s, 0.10471975511966",
        "rev/min, rad/s, 0.10471975511966",
        "1/min, rad/s, 0.10471975511966",
        "Hz, rad/s, 6.28318530717959",
        "1/s, rad/s, 1",
        "deg/s, rad/s, 0.0174532925199433",
        "°, rad, 0.0174532925199433",
        "kN.m, N m, 1000",
        "kN-m, N m, 1000",
        "MNm, N m, 1e6",
        "N*m, N m, 1",
        "kg.m2.s-2, N m, 1",
        "mm, m, 0.001",
        "km/h, m/s, 0.277777777777778",
        "m/s², m/s^2, 1",
        "m.s-2, m/s^2, 1",
        "m/s/s, m/s^2, 1",
        "%, '', 0.01"
    })
    void shouldConvert(String theirs, String ours, double factor) {
        Unit from = Unit.named(theirs).orElseThrow();
        Unit to = Unit.named(ours).orElseThrow();

        assertThat(from.measuresTheSameAs(to)).isTrue();
        assertThat(from.factor() / to.factor()).isCloseTo(factor, withinPercentage(1e-10));
    }

    @ParameterizedTest
    @ValueSource(strings = {"lbf.ft", "degC", "m/(s.s)", "10 m", "knots", "g"})
    void shouldNotGuess(String name) {
        assertThat(Unit.named(name)).isEmpty();
    }
}
