package windrig.config;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.IntStream;
import windrig.config.input.Words;
import windrig.config.toml.Layers;

/** The rules that involve more than one key. */
final class ScenarioRules {
    private static final int MAX_RESONANCES = 8;

    private final Scenario scenario;
    private final Layers layers;

    ScenarioRules(Scenario scenario, Layers layers) {
        this.scenario = scenario;
        this.layers = layers;
    }

    void check() {
        tower(scenario.tower());
        controller(scenario.controller());
        new WireRules(scenario, layers).check();
        require(
                scenario.wind().kind() != WindSpec.Kind.FILE
                        || !scenario.wind().file().isEmpty(),
                "wind.file",
                "is missing; name a file or a folder");
        require(
                scenario.wind().kind() != WindSpec.Kind.PLANT
                        || !scenario.plant().isBuiltIn(),
                "wind.kind",
                "is plant, but the built-in plant has no wind of its own; choose another kind");
        reading(scenario.wind());
        profile(scenario.wind());
        new SignalRules(scenario, layers).check();
        for (int i = 0; i < scenario.fault().size(); i++) {
            fault(scenario.fault().get(i), "fault." + (i + 1));
        }
        for (int i = 0; i < scenario.check().size(); i++) {
            limit(scenario.check().get(i), "check." + (i + 1));
        }
    }

    private void reading(WindSpec wind) {
        require(wind.where() == null || wind.where().indexOf('=') > 0, "wind.where", "must be written as COLUMN=VALUE");
        require(wind.scale() == null || wind.scale() != 0, "wind.scale", "must not be 0");
        require(
                wind.boxPoints().isEmpty() || wind.boxPoints().size() == 3,
                "wind.box_points",
                "needs three numbers, such as [8192, 32, 32]");
        require(
                wind.boxSpacingM().isEmpty() || wind.boxSpacingM().size() == 3,
                "wind.box_spacing_m",
                "needs three numbers, such as [0.85, 4, 4]");
        require(
                wind.shearExponent() == null || scenario.tower().heightM() > 0,
                "wind.shear_exponent",
                "needs a hub height; set tower.height_m");
    }

    private void profile(WindSpec wind) {
        List<Double> timesS = wind.timesS();
        require(
                wind.kind() != WindSpec.Kind.PROFILE
                        || (!timesS.isEmpty()
                                && timesS.size() == wind.speedsMS().size()),
                "wind.times_s",
                "and wind.speeds_m_s must be lists of the same length");
        require(
                IntStream.range(1, timesS.size()).allMatch(i -> timesS.get(i) > timesS.get(i - 1)),
                "wind.times_s",
                "must rise");
    }

    private void tower(TowerSpec tower) {
        double fastest = tower.mode().stream()
                .mapToDouble(mode -> requireNonNullElse(mode.naturalFrequencyRadS(), 0.0))
                .reduce(tower.naturalFrequencyRadS(), Math::max);
        require(
                fastest * scenario.stepS() <= 0.5,
                "run.rate_hz",
                "must be at least " + Words.number(2 * fastest) + " to integrate a tower mode of "
                        + Words.number(fastest) + " rad/s");
    }

    private void controller(ControllerSpec spec) {
        require(
                spec.periodS() == null || isWholeTicks(scenario, spec.periodS()),
                "controller.period_s",
                "must be a whole number of ticks of " + Words.number(scenario.stepS()) + " s");
        require(
                spec.watchdogS() > scenario.controllerPeriodS(),
                "controller.watchdog_s",
                "must be longer than the controller's period, " + Words.number(scenario.controllerPeriodS()) + " s");
        require(
                spec.resonance().size() < MAX_RESONANCES,
                "controller.resonance",
                "may have at most " + (MAX_RESONANCES - 1) + " entries");
        require(
                spec.minSpeedRadS() == null || spec.maxSpeedRadS() == null || spec.minSpeedRadS() < spec.maxSpeedRadS(),
                "controller.min_speed_rad_s",
                "must be under controller.max_speed_rad_s");
        require(
                spec.kind() != ControllerSpec.Kind.DISCON || spec.library() != null,
                "controller.library",
                "is missing; name the DISCON library");
        require(
                spec.kind() != ControllerSpec.Kind.JAVA || spec.jar() != null,
                "controller.jar",
                "is missing; name the jar");
        require(
                spec.kind() != ControllerSpec.Kind.JAVA || spec.className() != null,
                "controller.class_name",
                "is missing; name the controller's class");
    }

    private void fault(FaultSpec fault, String key) {
        require(
                !scenario.plant().refusedFaults(scenario).contains(fault.kind()),
                key + ".kind",
                "is " + Words.spelling(fault.kind()) + ", which this "
                        + scenario.plant().kind()
                        + " plant cannot take; remove the fault, and make the change in the model or the wind itself");
        boolean onDrive = fault.target() != FaultSpec.Target.CONTROLLER;
        require(
                fault.kind() != FaultSpec.Kind.DRIVE_TRIP || onDrive,
                key + ".target",
                "must be motor or generator for a drive trip");
        require(
                !onDrive || scenario.bench().kind() != BenchSpec.Kind.NONE,
                key + ".target",
                "is a drive, so bench.kind must be emulated or drives");
        require(
                !onDrive || fault.signal() == FaultSpec.Sensor.ROTOR_SPEED_RAD_S,
                key + ".signal",
                "must be the speed when the target is a drive");
        require(
                fault.kind() != FaultSpec.Kind.SENSOR_GAIN
                        || layers.text(key + ".amount").isPresent(),
                key + ".amount",
                "is missing; give the sensor's gain, such as 1.05, or -1 to reverse it");
        require(
                fault.repeatS() == null || (fault.durationS() != null && fault.durationS() < fault.repeatS()),
                key + ".repeat_s",
                "needs a duration_s that is shorter");
        require(
                fault.kind() != FaultSpec.Kind.TOWER_FREQUENCY
                        || fault.naturalFrequencyRadS() * scenario.stepS() <= 0.5,
                key + ".natural_frequency_rad_s",
                "must be at most half of run.rate_hz");
    }

    private void limit(CheckSpec check, String key) {
        require(
                !check.signal().equalsIgnoreCase(Signal.TOWER_BASE_MOMENT_NM.key())
                        || scenario.tower().heightM() > 0,
                key + ".signal",
                "does not exist for a tower of height 0; check tower_displacement_m instead");
        require(check.min() != null || check.max() != null, key, "limits nothing; give it a min or a max");
        require(
                check.min() == null || check.max() == null || check.min() <= check.max(),
                key + ".min",
                "is above its max");
        require(check.toS() == null || check.toS() > check.fromS(), key + ".to_s", "must be after from_s");
        require(
                !check.isPercentile() || check.signal().endsWith("_us"),
                key + ".statistic",
                "is a percentile, which only the timing signals (*_us) have");
    }

    static boolean isWholeTicks(Scenario scenario, double timeS) {
        double ticks = timeS * scenario.run().rateHz();
        return ticks > 0.99 && Math.abs(ticks - Math.rint(ticks)) < 0.01;
    }

    private void require(boolean holds, String key, String problem) {
        if (!holds) {
            layers.complain(key, problem);
        }
    }
}
