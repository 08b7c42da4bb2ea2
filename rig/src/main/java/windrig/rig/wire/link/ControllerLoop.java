package windrig.rig.wire.link;

import java.util.function.BooleanSupplier;
import windrig.config.ControllerSpec;
import windrig.config.Scenario;
import windrig.config.ScenarioBuilder;
import windrig.control.Controller;
import windrig.control.law.Controllers;

/** The controller's main loop: answer a sample, get the next. */
public final class ControllerLoop implements AutoCloseable {
    private static final double GONE_AFTER_S = 3;

    private final Scenario rehearsalScenario;
    private final Controller controller;
    private final double patienceS;

    private boolean closed;

    /** Takes over the controller, which sees only the samples of the run itself. */
    public ControllerLoop(Scenario scenario, Controller controller) {
        this.controller = controller;
        patienceS = Math.max(GONE_AFTER_S, scenario.controller().watchdogS());
        // A DISCON library is costly to start and may allow it once, so a simple law rehearses in its place.
        boolean isLibrary = scenario.controller().kind() == ControllerSpec.Kind.DISCON;
        rehearsalScenario = isLibrary
                ? ScenarioBuilder.from(scenario)
                        .set("controller.kind=k-omega-squared")
                        .build()
                : scenario;
    }

    /** Runs until the rig ends the run or it is stopped, closes the controller, and returns how many samples it answered. */
    public long run(TurbineClient rig, double waitS, BooleanSupplier stopped) {
        try (var responder = new Responder(
                rehearsalScenario.signals(),
                controller,
                () -> Controllers.create(rehearsalScenario, warning -> {}),
                waitS,
                patienceS,
                stopped)) {
            rig.serve(responder);
            return responder.count;
        } finally {
            close();
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            controller.close();
        }
    }
}
