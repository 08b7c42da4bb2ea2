package windrig.control.damper;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import windrig.config.ScenarioBuilder;
import windrig.config.TurbineSpec;
import windrig.control.supervision.Alerts;

/** On a generator whose shaft is held by a far heavier rotor: Jg·ω' = −k·θ − τg. */
class DriveTrainDamperTest {
    private static final double STEP_S = 0.002;
    private static final TurbineSpec TURBINE =
            new ScenarioBuilder().set("turbine.preset=nrel-5mw-thin").build().turbine();

    private final List<String> warnings = new ArrayList<>();

    /** What is left of the motion's amplitude. */
    private double run(double durationS, int delaySteps, double rotorAccelerationRadS2) {
        TurbineSpec.DriveTrain mode = requireNonNull(TURBINE.driveTrain());
        double frequencyRadS = mode.naturalFrequencyRadS();
        var damper = new DriveTrainDamper(TURBINE, mode, 0.02, new Alerts(warnings::add));
        var pending = new ArrayDeque<>(Collections.nCopies(delaySteps, 0.0));
        double twistRad = 0.01;
        double speedRadS = 0;
        for (int i = 0; i < durationS / STEP_S; i++) {
            double rotorRadS = 0.3 + rotorAccelerationRadS2 * i * STEP_S;
            pending.add(damper.torqueNm(97 * rotorRadS + speedRadS, rotorRadS, 1e4, i == 0 ? 0 : STEP_S));
            speedRadS -= STEP_S
                    * (frequencyRadS * frequencyRadS * twistRad + pending.remove() / mode.generatorInertiaKgM2());
            twistRad += STEP_S * speedRadS;
        }
        return Math.hypot(twistRad, speedRadS / frequencyRadS) / 0.01;
    }

    @Test
    void shouldAddTheDampingAskedFor() {
        assertThat(Math.log(run(5, 0, 0) / run(15, 0, 0)) / (10 * 9.444)).isCloseTo(0.02, withinPercentage(10));
        assertThat(warnings).isEmpty();
    }

    @Test
    void shouldNotTakeARotorThatSpeedsUpForAShaftThatTwists() {
        assertThat(run(20, 0, 0.2)).isLessThan(0.1);
        assertThat(warnings).isEmpty();
    }

    @Test
    void shouldSwitchOffIfItsTorqueComesHalfAPeriodLate() {
        assertThat(run(90, 166, 0)).isCloseTo(run(60, 166, 0), withinPercentage(3));
        assertThat(warnings).isNotEmpty().allMatch(warning -> warning.contains("kept twisting"));
    }
}
