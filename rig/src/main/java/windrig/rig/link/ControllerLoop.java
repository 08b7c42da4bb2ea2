package windrig.rig.link;

import windrig.config.ControllerSpec;
import windrig.config.Scenario;
import windrig.config.ScenarioBuilder;
import windrig.control.Command;
import windrig.control.Controller;
import windrig.control.Measurement;
import windrig.control.law.Controllers;
import windrig.rig.event.CannotRunException;
import windrig.rig.exchange.Exchange;
import windrig.rig.exchange.RunState;
import windrig.rig.os.Clock;

/** The controller's main loop: answer a sample, get the next. */
public final class ControllerLoop implements AutoCloseable {
    private static final double GONE_AFTER_S = 3;

    private final Scenario rehearsalScenario;
    private final Controller controller;
    private final double patienceS;
    private final Measurement in = new Measurement();
    private final Command out = new Command();
    private volatile boolean stopped;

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

    /** Runs until the rig ends the run or {@link #stop} is called, and returns how many samples it answered. */
    public long run(TurbineClient rig, double waitS) {
        Controller understudy = Controllers.create(rehearsalScenario);
        long answered = Exchange.NOTHING;
        long count = 0;
        double computeUs = 0;
        long deadlineNs = System.nanoTime() + Clock.ns(waitS);
        while (!stopped) {
            RunState state = rig.exchange(answered, out, computeUs, in);
            long startNs = System.nanoTime();
            if (state == RunState.ENDED) {
                break;
            }
            if (state == null) {
                if (startNs > deadlineNs) {
                    throw new CannotRunException(
                            "the rig does not answer; is `windrig plant` running, with the same link settings?");
                }
                continue;
            }
            deadlineNs = startNs + Clock.ns(patienceS);
            if (state.wantsCommands() && in.sample != answered) {
                if (in.sample < answered && answered < Exchange.NOTHING) {
                    understudy.close();
                    understudy = Controllers.create(rehearsalScenario);
                }
                answered = in.sample;
                (state == RunState.RUNNING ? controller : understudy).step(in, out);
                count += state == RunState.RUNNING ? 1 : 0;
                computeUs = (System.nanoTime() - startNs) / 1e3;
            }
        }
        understudy.close();
        return count;
    }

    /** From any thread. */
    public void stop() {
        stopped = true;
    }

    @Override
    public void close() {
        controller.close();
    }
}
