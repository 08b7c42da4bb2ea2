package windrig.rig.loop.fault;

import org.jspecify.annotations.Nullable;
import windrig.config.FaultSpec;
import windrig.config.FaultSpec.Kind;
import windrig.config.FaultSpec.Target;
import windrig.config.Scenario;
import windrig.config.input.BadInputException;
import windrig.rig.os.Clock;

/** A run's faults, and what they do at a given tick. One thread asks; any may {@link #inject}. Asking allocates nothing. */
public final class Faults {
    /** Where speed stands among the measurements. */
    public static final int SPEED = 0;

    /** As many as a scenario may list, since the operator's are stored with the scenario's. */
    private static final int CAPACITY = 256;

    private final Scenario scenario;
    private final Fault[] faults = new Fault[CAPACITY];
    private int count;
    private volatile int offered;

    public Faults(Scenario scenario) {
        this.scenario = scenario;
        for (FaultSpec spec : scenario.fault()) {
            faults[count++] = new Fault(spec, scenario, scenario.ticks(spec.startS()));
        }
        offered = count;
    }

    /** Adds a fault that starts at the plant's next tick. */
    public synchronized Fault inject(FaultSpec spec) {
        int index = offered;
        if (index == CAPACITY) {
            throw new BadInputException("a run can hold at most " + CAPACITY + " faults");
        }
        faults[index] = new Fault(spec, scenario, -1);
        offered = index + 1;
        return faults[index];
    }

    /** Takes up injected faults. Call before anything else in a tick. */
    public void begin(long tick) {
        while (count < offered) {
            faults[count++].startAt(tick);
        }
    }

    public boolean isEmpty() {
        return count == 0;
    }

    /** The last-listed fault of this kind that acts now, or null. */
    public @Nullable FaultSpec acting(Kind kind, Target target, long tick) {
        for (int i = count - 1; i >= 0; i--) {
            if (faults[i].acts(kind, target, tick)) {
                return faults[i].spec;
            }
        }
        return null;
    }

    /** Whether the message of this tick is lost, by outage or by chance. */
    public boolean loses(Target target, long tick) {
        for (int i = 0; i < count; i++) {
            if (faults[i].acts(Kind.OUTAGE, target, tick)
                    || (faults[i].acts(Kind.LOSS, target, tick) && faults[i].strikes(tick))) {
                return true;
            }
        }
        return false;
    }

    /** What is added to the latency of the command for this sample. */
    public long delayNs(long sample) {
        double delayS = 0;
        for (int i = 0; i < count; i++) {
            if (faults[i].acts(Kind.DELAY, Target.CONTROLLER, sample)) {
                delayS += faults[i].spec.delayS();
            } else if (faults[i].acts(Kind.JITTER, Target.CONTROLLER, sample)) {
                delayS += faults[i].spec.delayS() * faults[i].noise.uniform(sample);
            }
        }
        return Clock.ns(delayS);
    }

    /** The torque, with one of its 64 bits flipped if corruption strikes: an error that the link's own checks missed. */
    public double corrupt(double torqueNm, long sample) {
        long bits = Double.doubleToRawLongBits(torqueNm);
        for (int i = 0; i < count; i++) {
            if (faults[i].acts(Kind.CORRUPTION, Target.CONTROLLER, sample) && faults[i].strikes(sample)) {
                bits ^= 1L << (faults[i].noise.bits(sample) & 63);
            }
        }
        return Double.longBitsToDouble(bits);
    }

    /** What a sensor reads, given the truth and its place among the run's measurements. */
    public double sense(Target target, int measurement, double truth, long tick) {
        double value = truth;
        for (int i = 0; i < count; i++) {
            Fault fault = faults[i];
            if (fault.measurement != measurement || fault.spec.target() != target) {
                continue;
            }
            if (fault.acts(Kind.SENSOR_BIAS, target, tick)) {
                value += fault.spec.amount();
            } else if (fault.acts(Kind.SENSOR_GAIN, target, tick)) {
                value *= fault.spec.amount();
            } else if (fault.acts(Kind.SENSOR_NOISE, target, tick)) {
                value += fault.spec.amount() * fault.noise.bell(tick);
            }
            boolean frozen = fault.acts(Kind.SENSOR_FREEZE, target, tick);
            fault.frozenValue = !frozen ? Double.NaN : Double.isNaN(fault.frozenValue) ? value : fault.frozenValue;
            value = frozen ? fault.frozenValue : value;
        }
        return value;
    }
}
