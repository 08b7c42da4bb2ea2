package windrig.tools.cli;

import picocli.CommandLine.Command;
import windrig.tools.run.LiveRun;

@Command(name = "plant", description = "Run the plant alone in real time, and wait for a controller to connect.")
final class PlantCommand extends LiveTool {
    @Override
    public Integer call() {
        return live(scenarioOptions.build(), LiveRun.Kind.PLANT_ALONE);
    }
}
