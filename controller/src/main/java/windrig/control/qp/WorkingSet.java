package windrig.control.qp;

import java.util.Arrays;

/** The constraints m·v ≤ d that are held as equalities, with their multipliers and the Cholesky factor of their Gram matrix. */
final class WorkingSet {
    private static final double DEPENDENT = 1e-11;

    private final int n;
    private final double[][] normals;
    private final double[][] factor;
    private final double[] bounds;

    /** Twice the row, plus one for its lower bound. */
    final int[] sides;

    final double[] multipliers;
    int size;

    WorkingSet(int unknowns) {
        n = unknowns;
        normals = new double[n + 1][n];
        factor = new double[n + 1][n + 1];
        bounds = new double[n + 1];
        sides = new int[n + 1];
        multipliers = new double[n + 1];
    }

    /** Where the candidate's unit normal is to be written. */
    double[] candidate() {
        return normals[size];
    }

    void propose(int side, double bound) {
        sides[size] = side;
        bounds[size] = bound;
        multipliers[size] = 0;
    }

    /** Takes the candidate in, unless it depends on those already held. */
    boolean admitCandidate() {
        double[] row = factor[size];
        double pivot = 1;
        for (int i = 0; i < size; i++) {
            row[i] = (dot(normals[i], normals[size], n) - dot(factor[i], row, i)) / factor[i][i];
            pivot -= row[i] * row[i];
        }
        if (size == n || pivot < DEPENDENT) {
            return false;
        }
        row[size++] = Math.sqrt(pivot);
        return true;
    }

    /** After a refusal: the candidate's normal as a combination of the others. */
    void candidateInTermsOfOthers(double[] out) {
        System.arraycopy(factor[size], 0, out, 0, size);
        backSubstitute(out);
    }

    /** The multipliers that hold every constraint exactly: G·λ = −d. */
    void solveMultipliers(double[] out) {
        for (int i = 0; i < size; i++) {
            out[i] = (-bounds[i] - dot(factor[i], out, i)) / factor[i][i];
        }
        backSubstitute(out);
    }

    /** v = −Σ λ·m. */
    void point(double[] v) {
        Arrays.fill(v, 0);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < n; j++) {
                v[j] -= multipliers[i] * normals[i][j];
            }
        }
    }

    boolean holdsRow(int row) {
        for (int i = 0; i < size; i++) {
            if (sides[i] / 2 == row) {
                return true;
            }
        }
        return false;
    }

    /** Drops one constraint, keeps the candidate, and restores the triangle by Givens rotations. */
    void remove(int index) {
        rotateToEnd(normals, index);
        rotateToEnd(factor, index);
        System.arraycopy(sides, index + 1, sides, index, size - index);
        System.arraycopy(bounds, index + 1, bounds, index, size - index);
        System.arraycopy(multipliers, index + 1, multipliers, index, size - index);
        size--;
        for (int i = index; i < size; i++) {
            double length = Math.sqrt(factor[i][i] * factor[i][i] + factor[i][i + 1] * factor[i][i + 1]);
            double cos = factor[i][i] / length;
            double sin = factor[i][i + 1] / length;
            for (int k = i; k < size; k++) {
                double left = factor[k][i];
                factor[k][i] = cos * left + sin * factor[k][i + 1];
                factor[k][i + 1] = cos * factor[k][i + 1] - sin * left;
            }
        }
    }

    private void rotateToEnd(double[][] rows, int index) {
        double[] spare = rows[index];
        System.arraycopy(rows, index + 1, rows, index, size - index);
        rows[size] = spare;
    }

    private void backSubstitute(double[] x) {
        for (int i = size - 1; i >= 0; i--) {
            x[i] /= factor[i][i];
            for (int j = 0; j < i; j++) {
                x[j] -= factor[i][j] * x[i];
            }
        }
    }

    static double dot(double[] a, double[] b, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
