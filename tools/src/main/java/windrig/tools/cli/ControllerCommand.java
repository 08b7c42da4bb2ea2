package windrig.tools.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import windrig.config.Scenario;
import windrig.config.input.BadInputException;
import windrig.control.Controller;
import windrig.control.law.Controllers;
import windrig.rig.bench.GeneratorMaster;
import windrig.rig.drive.Side;
import windrig.rig.event.Events;
import windrig.rig.event.TripLatch;
import windrig.rig.link.ControllerLoop;
import windrig.rig.link.TurbineClient;
import windrig.rig.os.Interrupts;
import windrig.rig.os.RealTime;
import windrig.tools.page.Json;
import windrig.tools.run.BenchAccess;
import windrig.tools.run.Child;

@Command(name = "controller", description = "Run the controller alone, against a plant on this machine or another.")
final class ControllerCommand extends Tool {
    @Mixin
    final ScenarioOptions scenarioOptions = new ScenarioOptions();

    @Option(
            names = "--connect",
            paramLabel = "ADDRESS",
            description = "The plant's endpoint or serial port; by default the scenario's.")
    @Nullable
    String address;

    @Option(
            names = "--generator",
            paramLabel = "ADDRESS",
            description = "The generator drive, if the controller is its master; by default the scenario's.")
    @Nullable
    String generator;

    @Option(names = "--arm", description = "Allow writing to that drive.")
    boolean armed;

    @Option(
            names = "--wait",
            paramLabel = "SECONDS",
            description = "How long to wait for the plant (default: ${DEFAULT-VALUE}).")
    double waitS = 10;

    @Option(names = "--child", hidden = true)
    boolean child;

    private volatile boolean stopped;

    @Override
    public Integer call() {
        requireRange("--wait", waitS, 0, 1e6);
        Scenario scenario = scenarioOptions.build();
        guardOutput(scenario);
        Events events = (kind, text) -> err().println(kind + ": " + text);
        var trips = new TripLatch();
        // Ctrl-C reaches the whole process group, but a child must go on until its parent has stopped the bench.
        try (var interrupts = new Interrupts(child ? () -> {} : () -> stopped = true);
                var loop = new ControllerLoop(scenario, controller(scenario, trips, events))) {
            if (child) {
                Child.followParent(() -> stopped = true);
            }
            long answered;
            try (TurbineClient rig = TurbineClient.connect(scenario, address, waitS, events)) {
                // One full collection now leaves later ones little to move, but an enabled drive cannot wait for it.
                if (!scenario.bench().controllerDrivesGenerator()) {
                    System.gc();
                }
                RealTime.joinController(scenario.run());
                answered = loop.run(rig, waitS, () -> stopped);
            } catch (IllegalStateException e) {
                err().println("windrig: the controller stopped: " + e.getMessage());
                return 1;
            }
            print(
                    Json.object("answered_samples", answered),
                    child ? List.of() : List.of("Answered " + answered + " samples."));
            return 0;
        }
    }

    private Controller controller(Scenario scenario, TripLatch trips, Events events) {
        if (!scenario.bench().controllerDrivesGenerator()) {
            return Controllers.create(scenario);
        }
        String drive = generator == null ? BenchAccess.named(scenario).get(Side.GENERATOR) : generator;
        if (drive == null || !armed) {
            throw new BadInputException("this controller is the generator drive's master; "
                    + (drive == null ? "name the drive with --generator" : "add --arm when the bench is ready"));
        }
        return new GeneratorMaster(scenario, Controllers.create(scenario), drive, trips, events);
    }
}
