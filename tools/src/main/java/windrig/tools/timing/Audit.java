package windrig.tools.timing;

import windrig.config.FaultSpec;
import windrig.config.Scenario;
import windrig.config.ScenarioBuilder;
import windrig.config.Signal;
import windrig.config.input.Words;
import windrig.rig.exchange.Arrival;
import windrig.rig.exchange.Exchange;
import windrig.rig.loop.Frame;
import windrig.rig.loop.FrameSink;
import windrig.tools.analysis.Analysis;
import windrig.tools.analysis.Curve;

/**
 * Goes through every controller cycle and, for each miss, decides whose it was. A miss is the rig's if the command
 * would have been in time but for the rig's own lateness and stalls, or if those alone outlast the deadline.
 *
 * <p>A target that echoes no sequence number is timed from steps in the speed signal: each step is a cycle, answered by
 * the first command that moves.
 */
public final class Audit implements FrameSink {
    private static final int HISTORY = 2 * Exchange.HISTORY;
    private static final double STEP_OVER_RATED_SPEED = 0.02;
    private static final double RESPONSE_OVER_RATED_TORQUE = 0.001;

    private final Scenario scenario;
    private final StallWitness witness;
    private final double deadlineUs;
    private final double periodUs;
    private final int cycleTicks;
    private final double[] publishLateUs = new double[HISTORY];
    private final Ledger numbered = new Ledger();
    private final Ledger stepped = new Ledger();
    private long lastAnswered;
    private long lastTick = -1;
    private long lastReceivedNs;
    private boolean lastWasRigs;
    private double lastErrorRadS;
    private double lastTorqueNm;
    private double torqueBeforeStepNm;
    private long stepTick = -1;
    private volatile boolean unnumbered;

    public Audit(Scenario scenario, StallWitness witness) {
        this.scenario = scenario;
        this.witness = witness;
        deadlineUs = scenario.deadlineS() * 1e6;
        periodUs = scenario.stepS() * 1e6;
        cycleTicks = scenario.controllerPeriodTicks();
        lastAnswered = -cycleTicks;
    }

    /** Whether the target has turned out to need {@link #stepFault}. For any thread. */
    public boolean needsSteps() {
        return unnumbered;
    }

    /** A square wave on the speed signal. Its odd length keeps it from locking to a PLC's scan. */
    public FaultSpec stepFault() {
        double halfS = Math.max(0.11, 3 * scenario.deadlineS()) + 2 * scenario.stepS();
        return ScenarioBuilder.from(scenario)
                .set(Words.format(
                        "fault=[{kind='sensor-bias', amount=%s, duration_s=%s, repeat_s=%s}]",
                        stepRadS(), halfS, 2 * halfS + scenario.stepS()))
                .build()
                .fault()
                .get(0);
    }

    private double stepRadS() {
        return STEP_OVER_RATED_SPEED * scenario.turbine().ratedSpeedRadS();
    }

    @Override
    public void accept(Frame frame) {
        publishLateUs[(int) (frame.tick % HISTORY)] = frame.get(Signal.PUBLISH_LATE_US);
        // Frames that the rig dropped took their commands with them.
        lastWasRigs |= frame.tick > lastTick + 1;
        lastTick = frame.tick;
        for (int i = 0; i < frame.commandCount; i++) {
            Arrival arrival = frame.commands[i];
            if (arrival.lost) {
                continue;
            }
            if (arrival.sequenced) {
                account(arrival, frame.tick);
            } else {
                unnumbered = true;
                watchResponse(arrival, frame.tick);
            }
        }
        double errorRadS = frame.get(Signal.MEASURED_SPEED_RAD_S) - frame.get(Signal.ROTOR_SPEED_RAD_S);
        if (unnumbered && Math.abs(errorRadS - lastErrorRadS) > stepRadS() / 2) {
            if (stepTick >= 0) {
                stepped.add(unanswered(stepTick, false));
            }
            stepTick = frame.tick;
            torqueBeforeStepNm = lastTorqueNm;
        }
        lastErrorRadS = errorRadS;
    }

    private void account(Arrival arrival, long tick) {
        for (long sample = lastAnswered + cycleTicks; sample + cycleTicks <= arrival.sample; sample += cycleTicks) {
            numbered.add(unanswered(sample, lastWasRigs));
        }
        Qualification.Cycle cycle = answered(arrival.sample, arrival.latencyUs, arrival, arrival.late, tick);
        numbered.add(cycle);
        lastAnswered = arrival.sample;
        lastReceivedNs = arrival.receivedNs;
        lastWasRigs = cycle.missed() && cycle.cause().equals(Ledger.RIG);
    }

    private void watchResponse(Arrival arrival, long tick) {
        lastTorqueNm = arrival.command.torqueNm;
        if (stepTick >= 0
                && arrival.sample >= stepTick
                && Math.abs(lastTorqueNm - torqueBeforeStepNm)
                        > RESPONSE_OVER_RATED_TORQUE * scenario.turbine().ratedTorqueNm()) {
            double latencyUs = arrival.latencyUs
                    + (arrival.sample - stepTick) * periodUs
                    + lateUs(arrival.sample)
                    - lateUs(stepTick);
            stepped.add(answered(stepTick, latencyUs, arrival, latencyUs + lateUs(stepTick) > deadlineUs, tick));
            stepTick = -1;
        }
    }

    private Qualification.Cycle answered(long sample, double latencyUs, Arrival arrival, boolean missed, long tick) {
        double stalledUs = missed || latencyUs > deadlineUs / 10
                ? witness.stalledUs(arrival.receivedNs - (long) (latencyUs * 1e3), arrival.receivedNs)
                : 0;
        // A tick that fell due before the answer came, and woke late, shows a stall too.
        for (long later = sample + 1; missed && later <= tick; later++) {
            double dueUs = (later - sample) * periodUs - lateUs(sample);
            stalledUs = Math.max(stalledUs, Math.min(lateUs(later), latencyUs - dueUs));
        }
        // A link that the rig has put behind takes some cycles to catch up.
        if (lastWasRigs) {
            stalledUs = Math.max(stalledUs, latencyUs - (arrival.receivedNs - lastReceivedNs) / 1e3);
        }
        double ownUs = latencyUs - stalledUs;
        boolean rigs =
                missed ? ownUs <= deadlineUs || lateUs(sample) + stalledUs > deadlineUs : stalledUs > latencyUs / 2;
        String cause = rigs
                ? Ledger.RIG
                : Double.isNaN(arrival.computeUs)
                        ? "target or link"
                        : arrival.computeUs > ownUs / 2 ? "target's compute" : "link";
        return new Qualification.Cycle(
                sample,
                sample * scenario.stepS(),
                lateUs(sample) + stalledUs,
                latencyUs,
                arrival.computeUs,
                missed,
                cause);
    }

    // A sample published late in a burst is replaced before anyone could answer it.
    private Qualification.Cycle unanswered(long sample, boolean afterRigMiss) {
        boolean rigs = afterRigMiss || lateUs(sample) > Math.min(deadlineUs, periodUs) / 2;
        return new Qualification.Cycle(
                sample,
                sample * scenario.stepS(),
                lateUs(sample),
                Double.NaN,
                Double.NaN,
                true,
                rigs ? Ledger.RIG : "not answered");
    }

    private double lateUs(long sample) {
        return publishLateUs[(int) (sample % HISTORY)];
    }

    public Qualification finish(Analysis analysis) {
        return unnumbered ? stepped.judge(scenario, "step", analysis) : numbered.judge(scenario, "sequence", analysis);
    }

    public Curve stepTail() {
        return stepped.latency.tail();
    }
}
