package windrig.control.qp;

/** Solves one problem after another, all of one size. */
public interface QpSolver {
    /** Fills x, or returns false if it found no optimum. */
    boolean solve(QuadraticProgram problem, double[] x);

    /** Says that in the next problem each constraint takes over the role of the one after it. */
    default void recede() {}
}
