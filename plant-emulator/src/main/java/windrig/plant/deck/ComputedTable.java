package windrig.plant.deck;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import windrig.config.input.Words;

/** Writes a rotor's Cp_Ct_Cq table in ROSCO's layout, from standstill to beyond runaway, and on to feather. */
final class ComputedTable {
    private static final double[] TSR = DoubleStream.concat(
                    DoubleStream.of(0, 0.1, 0.25), IntStream.rangeClosed(1, 36).mapToDouble(i -> i / 2.0))
            .toArray();
    private static final double[] PITCH_DEG = IntStream.rangeClosed(-5, 90)
            .filter(deg -> deg <= 30 || deg % 5 == 0)
            .asDoubleStream()
            .toArray();

    private ComputedTable() {}

    static String of(BladeElements rotor, String source) {
        List<List<BladeElements.Coefficients>> grid = Arrays.stream(TSR)
                .parallel()
                .mapToObj(tsr -> Arrays.stream(PITCH_DEG)
                        .mapToObj(deg -> rotor.at(tsr, Math.toRadians(deg)))
                        .toList())
                .toList();
        return "# Computed by windrig from " + Words.printable(source) + ", by steady blade-element momentum theory\n\n"
                + "# Pitch, deg: the columns\n" + row(Arrays.stream(PITCH_DEG))
                + "# Tip-speed ratio: the rows\n" + row(Arrays.stream(TSR))
                + "# Wind, m/s, which does not matter\n10\n"
                + block("Power", grid, (tsr, point) -> tsr * point.cq())
                + block("Thrust", grid, (tsr, point) -> point.ct())
                + block("Torque", grid, (tsr, point) -> point.cq());
    }

    private static String block(
            String name,
            List<List<BladeElements.Coefficients>> grid,
            ToDoubleBiFunction<Double, BladeElements.Coefficients> value) {
        return IntStream.range(0, TSR.length)
                .mapToObj(i -> row(grid.get(i).stream().mapToDouble(point -> value.applyAsDouble(TSR[i], point))))
                .collect(Collectors.joining("", "\n# " + name + " coefficient\n\n", ""));
    }

    private static String row(DoubleStream values) {
        return values.mapToObj(value -> Words.number(value, 4)).collect(Collectors.joining(" ", "", "\n"));
    }
}
