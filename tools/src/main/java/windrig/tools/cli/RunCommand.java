package windrig.tools.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import windrig.config.ScenarioBuilder;
import windrig.tools.run.Child;
import windrig.tools.run.LiveRun;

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
        var base = new ScenarioBuilder();
        if (scenarioOptions.changesNothing() && !lockstep) {
            base.set("run.name=demonstration", "bench.kind=emulated");
        }
        return live(scenarioOptions.build(base), lockstep ? LiveRun.Kind.LOCK_STEP : LiveRun.Kind.WHOLE);
    }
}
