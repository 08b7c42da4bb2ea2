package windrig.plant.wind.array;

import windrig.plant.wind.table.Table;

/**
 * One column's way through a variable: along one axis, from one point of the others.
 *
 * @param variable its index in the file
 * @param doubt why it cannot be read until {@code wind.where} says more, or empty
 */
record Series(Table.Column column, int variable, int[] start, int axis, Packing packing, String doubt) {

    /** Value = stored × scale + offset, but for the stored values that mark a missing one. */
    record Packing(double scale, double offset, double fill, double missing) {
        /** What NetCDF leaves in numbers that were never written. */
        private static final double UNWRITTEN = 9.9e36;

        /** @param dividing NREL's files give the factor by which values were multiplied, where CF gives its inverse */
        static Packing of(Variable variable, boolean dividing) {
            double factor = variable.number("scale_factor", variable.number("psm_scale_factor", 1));
            return new Packing(
                    dividing ? 1 / factor : factor,
                    variable.number("add_offset", 0),
                    variable.number("_FillValue", variable.number("fill_value", Double.NaN)),
                    variable.number("missing_value", Double.NaN));
        }

        double unpack(Number stored) {
            double value = stored.doubleValue();
            boolean marked = stored instanceof Float
                    ? value == (float) fill || value == (float) missing
                    : value == fill || value == missing;
            return marked || !(Math.abs(value) < UNWRITTEN) ? Double.NaN : value * scale + offset;
        }
    }
}
