package windrig.config.rotor;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Fits the paper's four coefficients to a curve at fine pitch. */
final class CurveFit {
    private final double[] tsr;
    private final double[] cq;
    private final double pitchRad;

    private CurveFit(TorqueCurve curve, double[] tsr, double pitchRad) {
        this.tsr = tsr;
        this.cq = Arrays.stream(tsr).map(x -> curve.cq(x, pitchRad)).toArray();
        this.pitchRad = pitchRad;
    }

    /** For a given θ1 the other three are linear, so only θ1 is searched. */
    static AnalyticCurve fit(TorqueCurve curve, double[] tsr, double pitchRad) {
        var fit = new CurveFit(curve, tsr, pitchRad);
        return IntStream.rangeClosed(100, 4000)
                .mapToObj(i -> fit.linearPart(i / 100.0))
                .min(Comparator.comparingDouble(fit::squaredError))
                .orElseThrow();
    }

    // Regression on two centred variables: cq = θ2·a + θ3·b + θ4.
    private AnalyticCurve linearPart(double theta1) {
        double[] a = Arrays.stream(tsr)
                .map(x -> StrictMath.exp(-theta1 / x) / (x * x))
                .toArray();
        double[] b =
                Arrays.stream(tsr).map(x -> -StrictMath.exp(-theta1 / x) / x).toArray();
        double determinant = covariance(a, a) * covariance(b, b) - covariance(a, b) * covariance(a, b);
        double theta2 = (covariance(a, cq) * covariance(b, b) - covariance(b, cq) * covariance(a, b)) / determinant;
        double theta3 = (covariance(b, cq) * covariance(a, a) - covariance(a, cq) * covariance(a, b)) / determinant;
        return new AnalyticCurve(theta1, theta2, theta3, mean(cq) - theta2 * mean(a) - theta3 * mean(b), pitchRad);
    }

    private double squaredError(AnalyticCurve curve) {
        return IntStream.range(0, tsr.length)
                .mapToDouble(i -> curve.cq(tsr[i], pitchRad) - cq[i])
                .map(e -> e * e)
                .sum();
    }

    private static double covariance(double[] x, double[] y) {
        double meanX = mean(x);
        return IntStream.range(0, x.length)
                .mapToDouble(i -> (x[i] - meanX) * y[i])
                .sum();
    }

    private static double mean(double[] x) {
        return Arrays.stream(x).average().orElseThrow();
    }
}
