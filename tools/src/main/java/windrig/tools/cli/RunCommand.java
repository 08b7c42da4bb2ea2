package windrig.tools.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import windrig.tools.folder.Baseline;
import windrig.tools.run.Child;
import windrig.tools.run.Demonstration;
import windrig.tools.run.LiveRun;
import windrig.tools.run.Session;

@Command(
        name = "run",
        description =
                "Run a real-time test, with the controller in its own process. With no scenario, --wind or --set: a 60 s demonstration on the emulated bench.")
final class RunCommand extends LiveTool {
    @Option(names = "--lockstep", description = "Use the same links, but unpaced: model time waits for each command.")
    boolean lockstep;

    @Option(names = "--child", hidden = true)
    boolean child;

    @Override
    public Integer call() {
        if (child) {
            Child.followParent(() -> {});
        }
        if (scenarioOptions.changesNothing() && !lockstep) {
            return demonstrate();
        }
        return live(scenarioOptions.build(), lockstep ? LiveRun.Kind.LOCK_STEP : LiveRun.Kind.WHOLE);
    }

    private int demonstrate() {
        try (Session session = open(Demonstration.scenario(), LiveRun.Kind.WHOLE)) {
            err().println(Demonstration.INTRODUCTION);
            Demonstration.addBaseline(session);
            int exit = conclude(run(session, LiveRun.Kind.WHOLE), session.folder());
            Baseline.of(session.folder())
                    .ifPresent(
                            baseline -> (json ? err() : out()).println(baseline.verdict() + "\n" + Demonstration.NEXT));
            return exit;
        }
    }
}
