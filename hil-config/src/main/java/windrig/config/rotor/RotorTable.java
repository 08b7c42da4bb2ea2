package windrig.config.rotor;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import windrig.config.input.BadInputException;
import windrig.config.input.Numbers;
import windrig.config.input.TextLines;
import windrig.config.math.Portable;

/** A Cp_Ct_Cq file, as ROSCO's toolbox writes it: rows are tip-speed ratios, columns pitches. */
public final class RotorTable implements TorqueCurve {
    private static final int MAX_FILE_MEGABYTES = 16;
    private static final AnalyticCurve BEYOND = AnalyticCurve.paper(0);

    private final double[] pitchRad;
    private final double[] tsr;
    private final double[][] cq;

    private RotorTable(double[] pitchRad, double[] tsr, double[][] cq) {
        this.pitchRad = pitchRad;
        this.tsr = tsr;
        this.cq = cq;
    }

    public static RotorTable read(Path file) {
        List<double[]> rows = new ArrayList<>();
        List<String> lines = TextLines.readAll(file, MAX_FILE_MEGABYTES).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            double[] row = lines.get(i).matches("[\\s\"]*#.*") ? new double[0] : Numbers.row(lines.get(i));
            if (row.length > 0) {
                checkRow(file, i + 1, row, rows);
                rows.add(row);
            }
        }
        int ratios = rows.size() < 2 ? 0 : rows.get(1).length;
        if (ratios == 0 || rows.size() != 3 + 3 * ratios) {
            throw new BadInputException(
                    file,
                    "has " + rows.size()
                            + " lines of numbers, where a Cp_Ct_Cq table has 3, then 3 blocks of one line for each tip-speed ratio; is it cut short?");
        }
        double[] pitchRad = Arrays.stream(rows.get(0)).map(Math::toRadians).toArray();
        return new RotorTable(
                pitchRad, rows.get(1), rows.subList(3 + 2 * ratios, rows.size()).toArray(double[][]::new));
    }

    private static void checkRow(Path file, int line, double[] row, List<double[]> before) {
        if (Arrays.stream(row).anyMatch(Double::isNaN)) {
            throw new BadInputException(file, line, "expected only numbers; start a comment with #");
        }
        if (before.size() == 0 && (row.length < 2 || !rises(row))) {
            throw new BadInputException(file, line, "expected two or more rising pitch angles");
        }
        if (before.size() == 1 && (row.length < 5 || !rises(row) || row[0] <= 0 || row[row.length - 1] > 100)) {
            throw new BadInputException(
                    file, line, "expected five or more rising tip-speed ratios, above 0 and up to 100");
        }
        if (before.size() > 2 && row.length != before.get(0).length) {
            throw new BadInputException(
                    file,
                    line,
                    "has " + row.length + " values; it needs one for each of the " + before.get(0).length + " pitches");
        }
    }

    private static boolean rises(double[] axis) {
        return IntStream.range(1, axis.length).allMatch(i -> axis[i] > axis[i - 1]);
    }

    /** Bilinear. The edges hold, except that pitching past the table goes on as the built-in curve does, so that feathering stops the rotor. */
    @Override
    public double cq(double ratio, double pitch) {
        double lastPitch = pitchRad[pitchRad.length - 1];
        if (pitch > lastPitch) {
            double past = cq(ratio, lastPitch) - BEYOND.cq(ratio, lastPitch);
            return BEYOND.cq(ratio, pitch) + past * Math.max(0, 1 - (pitch - lastPitch) / 0.35);
        }
        int i = cell(tsr, ratio);
        int j = cell(pitchRad, pitch);
        double across = share(pitchRad, j, pitch);
        double low = cq[i][j] + across * (cq[i][j + 1] - cq[i][j]);
        double high = cq[i + 1][j] + across * (cq[i + 1][j + 1] - cq[i + 1][j]);
        return low + share(tsr, i, ratio) * (high - low);
    }

    /** The tabulated ratio with the highest Cp = λ·Cq. */
    double bestTsr(double pitch) {
        return Arrays.stream(tsr)
                .boxed()
                .max(Comparator.comparingDouble(ratio -> ratio * cq(ratio, pitch)))
                .orElseThrow();
    }

    AnalyticCurve fit(double pitch) {
        return CurveFit.fit(this, tsr, pitch);
    }

    private static int cell(double[] axis, double value) {
        int found = Arrays.binarySearch(axis, value);
        return Math.max(0, Math.min(axis.length - 2, found >= 0 ? found : -found - 2));
    }

    private static double share(double[] axis, int cell, double value) {
        return Portable.clamp((value - axis[cell]) / (axis[cell + 1] - axis[cell]), 0, 1);
    }
}
