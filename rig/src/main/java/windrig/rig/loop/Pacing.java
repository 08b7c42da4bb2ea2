package windrig.rig.loop;

import windrig.config.BenchSpec;
import windrig.config.RunSpec;
import windrig.config.Scenario;
import windrig.rig.os.Clock;
import windrig.rig.os.VirtualClock;

/**
 * How a loop keeps time.
 *
 * @param maxBehindNs how far past the next tick's due time a tick may end before the run aborts
 */
public record Pacing(Clock clock, long periodNs, long spinNs, long maxBehindNs, long watchdogNs) {
    // The kernel throttles a real-time thread that leaves it too little.
    private static final double MAX_SPIN_SHARE = 0.3;

    public static Pacing of(Scenario scenario, Clock clock) {
        RunSpec run = scenario.run();
        long maxBehindNs = run.overrun() == RunSpec.Overrun.ABORT ? 0 : Clock.ns(run.maxCatchUpS());
        if (scenario.bench().kind() == BenchSpec.Kind.DRIVES) {
            // Drives are polled by the tick, so a longer burst would make them look lost.
            maxBehindNs = Math.min(
                    maxBehindNs,
                    Clock.ns(scenario.bench().safety().staleS() - (scenario.busPeriodTicks() + 1) * scenario.stepS()));
        }
        return new Pacing(
                clock,
                Clock.ns(scenario.stepS()),
                spinNs(run, scenario.stepS()),
                maxBehindNs,
                Clock.ns(scenario.controller().watchdogS()));
    }

    /** As fast as it can go. */
    public static Pacing unpaced(Scenario scenario) {
        return of(scenario, new VirtualClock());
    }

    /** A faster beat that nothing trips. */
    static Pacing rehearsal(Scenario scenario, double periodS) {
        return new Pacing(
                Clock.SYSTEM, Clock.ns(periodS), spinNs(scenario.run(), periodS / 3), Long.MAX_VALUE, Long.MAX_VALUE);
    }

    public Pacing withoutWatchdog() {
        return new Pacing(clock, periodNs, spinNs, maxBehindNs, Long.MAX_VALUE);
    }

    private static long spinNs(RunSpec run, double periodS) {
        return Clock.ns(Math.min(run.spinUs() / 1e6, MAX_SPIN_SHARE * periodS));
    }
}
