package windrig.tools.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import windrig.config.ControllerSpec;
import windrig.config.Scenario;
import windrig.config.input.BadInputException;
import windrig.control.Controller;
import windrig.rig.assembly.Assembly;
import windrig.rig.bench.DrivePair;
import windrig.rig.bench.GeneratorMaster;
import windrig.rig.bench.drive.Side;
import windrig.rig.event.CannotRunException;
import windrig.rig.event.Cause;
import windrig.rig.event.Journal;
import windrig.rig.event.TripLog;
import windrig.rig.event.UncaughtFailures;
import windrig.rig.os.Interrupts;
import windrig.rig.os.RealTime;
import windrig.rig.wire.link.ControllerLoop;
import windrig.rig.wire.link.TurbineClient;
import windrig.tools.folder.Output;
import windrig.tools.page.Json;
import windrig.tools.run.BenchAccess;
import windrig.tools.run.Child;
import windrig.tools.run.ParentReporter;

@Command(name = "controller", description = "Run the controller alone, against a plant on this machine or another.")
final class ControllerCommand extends Tool {
    @Mixin
    final ScenarioOptions scenarioOptions = new ScenarioOptions();

    @Option(
            names = "--connect",
            paramLabel = "ADDRESS",
            description = "The plant's endpoint, tcp:// address or serial port; by default the scenario's.")
    @Nullable
    String address;

    @Option(
            names = "--generator",
            paramLabel = "ADDRESS",
            description = "The generator drive, if the controller is its master; by default the scenario's.")
    @Nullable
    String generator;

    @Mixin
    final ArmOptions arm = new ArmOptions();

    @Mixin
    final StrictOption strict = new StrictOption();

    @Option(
            names = "--wait",
            paramLabel = "SECONDS",
            description = "How long to wait for the plant (default: ${DEFAULT-VALUE}).")
    double waitS = 10;

    @Option(names = "--child", hidden = true)
    boolean child;

    @Option(names = "--work", hidden = true)
    @Nullable
    Path work;

    private volatile boolean stopped;
    private boolean hasArmed;

    @Override
    public Integer call() {
        requireRange("--wait", waitS, 0, 1e6);
        Scenario scenario = scenarioOptions.build();
        // A child's parent takes its generator over.
        hostController(
                scenario, scenario.bench().controllerDrivesGenerator() && !child ? ExitGuard.timeToStopS(scenario) : 0);
        if (work == null && scenario.controller().kind() == ControllerSpec.Kind.DISCON) {
            work = Output.newFolder(null, "controller");
            err().println("The library's files and output go to " + work);
        }
        Journal journal = Journal.onConsole(strict.on, err());
        TripLog trips = journal.trips();
        long answered = 0;
        // Ctrl-C reaches the whole process group, but a child must go on until its parent has stopped the bench.
        try (var interrupts = new Interrupts(child ? () -> {} : () -> stopped = true);
                var uncaught = new UncaughtFailures(trips);
                ParentReporter reporter = child && scenario.bench().controllerDrivesGenerator()
                        ? new ParentReporter(trips, out())
                        : null;
                var loop = new ControllerLoop(scenario, () -> controller(scenario, journal))) {
            answered = answer(scenario, loop, journal);
        } catch (RuntimeException | Error e) {
            if (e instanceof IllegalStateException && !trips.isTripped()) {
                trips.trip(Cause.CONTROLLER_FAILED, e);
            }
            tripOrThrow(trips, e);
        }
        if (trips.isTripped()) {
            return tripped("the controller stopped", trips);
        }
        print(
                Json.object("answered_samples", answered),
                child ? List.of() : List.of("Answered " + answered + " samples."));
        return 0;
    }

    private long answer(Scenario scenario, ControllerLoop loop, Journal journal) {
        if (child) {
            Child.followParent(() -> stopped = true);
        }
        try (TurbineClient rig = TurbineClient.connect(scenario, address, waitS, journal.events())) {
            // One full collection now leaves later ones little to move, but an enabled drive cannot wait for it.
            if (!scenario.bench().controllerDrivesGenerator()) {
                System.gc();
            }
            RealTime.joinController(scenario.run());
            return loop.run(rig, waitS, () -> stopped || journal.trips().isTripped());
        }
    }

    private Controller controller(Scenario scenario, Journal journal) {
        if (!scenario.bench().controllerDrivesGenerator()) {
            return Assembly.controller(scenario, work, true, journal.warnings());
        }
        if (hasArmed) {
            throw new CannotRunException(
                    "the rig has begun another run, and a generator's master does not restart by itself");
        }
        hasArmed = true;
        String drive = generator == null ? BenchAccess.named(scenario).get(Side.GENERATOR) : generator;
        if (drive == null || !arm.armed) {
            throw new BadInputException("this controller is the generator drive's master; "
                    + (drive == null ? "name the drive with --generator" : "add --arm when the bench is ready"));
        }
        Controller law = Assembly.controller(scenario, work, true, journal.warnings());
        DrivePair pair = DrivePair.wired(scenario, Map.of(Side.GENERATOR, drive), arm.resetFaults, journal);
        if (child) {
            out().println(ParentReporter.ARMING);
        }
        return new GeneratorMaster(scenario, law, pair, journal);
    }
}
