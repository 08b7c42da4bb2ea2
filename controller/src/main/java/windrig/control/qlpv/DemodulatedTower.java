package windrig.control.qlpv;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import windrig.config.ControllerSpec;

/** The controller's own copy of the tower, driven by the measured speed. Its state is [q of each resonance…, ω]. */
public final class DemodulatedTower {
    private static final double MAX_STEP_RAD = 0.2;

    private final Resonance[] resonances;
    private final double[] frequenciesRadS;
    private final double[] state;
    private final double[] trial;
    private final double[] rate;
    private final double[] sum;
    private final int last;

    public DemodulatedTower(List<Resonance> resonances, double... frequenciesRadS) {
        this.resonances = resonances.toArray(Resonance[]::new);
        this.frequenciesRadS = frequenciesRadS.clone();
        last = Resonance.STATES * resonances.size();
        state = new double[last + 1];
        trial = new double[last];
        rate = new double[last];
        sum = new double[last];
    }

    public static DemodulatedTower of(ControllerSpec spec) {
        List<ControllerSpec.Resonance> all = new ArrayList<>(spec.resonance());
        all.add(0, new ControllerSpec.Resonance(spec.towerFrequencyRadS(), spec.towerHarmonic(), 1));
        return new DemodulatedTower(
                all.stream().map(r -> Resonance.paper(r.harmonic(), r.weight())).toList(),
                all.stream()
                        .mapToDouble(ControllerSpec.Resonance::frequencyRadS)
                        .toArray());
    }

    public void settle(double speedRadS) {
        steadyState(speedRadS, state);
    }

    /** Integrates while the speed moves linearly to its new value. */
    public void advance(double speedRadS, double elapsedS) {
        double fromRadS = state[last];
        int steps = (int) Math.min(
                10_000,
                Math.ceil(elapsedS * fastestRadS(Math.max(Math.abs(fromRadS), Math.abs(speedRadS))) / MAX_STEP_RAD));
        double h = elapsedS / steps;
        double change = (speedRadS - fromRadS) / steps;
        for (int i = 0; i < steps; i++) {
            double speed = fromRadS + i * change;
            System.arraycopy(state, 0, sum, 0, last);
            stage(state, speed, h / 6, h / 2);
            stage(trial, speed + change / 2, h / 3, h / 2);
            stage(trial, speed + change / 2, h / 3, h);
            stage(trial, speed + change, h / 6, 0);
            System.arraycopy(sum, 0, state, 0, last);
        }
        state[last] = speedRadS;
    }

    // One Runge-Kutta stage: adds its share to the sum, and makes the next trial state.
    private void stage(double[] q, double speedRadS, double weightS, double aheadS) {
        for (int k = 0; k < resonances.length; k++) {
            resonances[k].derivative(frequenciesRadS[k], speedRadS, q, Resonance.STATES * k, rate);
        }
        for (int i = 0; i < last; i++) {
            sum[i] += weightS * rate[i];
            trial[i] = state[i] + aheadS * rate[i];
        }
    }

    /** The live state, not a copy. */
    public double[] state() {
        return state;
    }

    /** The first resonance's frequency. */
    public double frequencyRadS() {
        return frequenciesRadS[0];
    }

    /** Changes it. Models follow when they are next used. */
    public void retune(double frequencyRadS) {
        frequenciesRadS[0] = frequencyRadS;
    }

    int resonanceCount() {
        return resonances.length;
    }

    void steadyState(double speedRadS, double[] out) {
        for (int k = 0; k < resonances.length; k++) {
            resonances[k].steadyState(frequenciesRadS[k], speedRadS, out, Resonance.STATES * k);
        }
        out[last] = speedRadS;
    }

    void linearise(double[] steady, DMatrixRMaj a) {
        for (int k = 0; k < resonances.length; k++) {
            resonances[k].linearise(frequenciesRadS[k], steady[last], steady, Resonance.STATES * k, a);
        }
    }

    /** The largest hω + ωn. */
    double fastestRadS(double speedRadS) {
        double fastest = 0;
        for (int k = 0; k < resonances.length; k++) {
            fastest = Math.max(fastest, resonances[k].harmonic() * speedRadS + frequenciesRadS[k]);
        }
        return fastest;
    }
}
