package windrig.tools.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import windrig.config.BenchSpec;
import windrig.config.Scenario;
import windrig.config.ScenarioBuilder;
import windrig.config.toml.TomlWriter;
import windrig.rig.event.TripLatch;
import windrig.tools.folder.Output;
import windrig.tools.run.CalibrationRun;

@Command(
        name = "calibrate",
        description =
                "Turn the bench at no load to find its signs, torque offset, friction and inertia, and print them as scenario keys.")
final class CalibrateCommand extends Tool {
    @Mixin
    final ScenarioOptions scenarioOptions = new ScenarioOptions();

    @Option(names = "--arm", description = "Allow writing to the drives that the scenario names.")
    boolean armed;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Also write the whole scenario, calibrated, to this new file.")
    @Nullable
    Path file;

    @Override
    public Integer call() {
        Scenario scenario = scenarioOptions.build(new ScenarioBuilder().set("bench.kind=emulated"));
        Path target = file == null ? null : Output.newFile(file);
        var trips = new TripLatch();
        BenchSpec.Calibration found =
                CalibrationRun.run(scenario, armed, trips, err()).orElse(null);
        if (found == null) {
            err().println("windrig: the calibration tripped: " + trips.message());
            return 1;
        }
        String keys = TomlWriter.write("bench.calibration", found);
        print(found, keys.lines().toList());
        if (target != null) {
            Output.write(
                    target, ScenarioBuilder.from(scenario).toml(keys).build().toToml());
        }
        return 0;
    }
}
