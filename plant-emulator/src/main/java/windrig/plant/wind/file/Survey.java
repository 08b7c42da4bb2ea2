package windrig.plant.wind.file;

import java.util.DoubleSummaryStatistics;
import windrig.config.input.BadInputException;
import windrig.config.input.Words;
import windrig.plant.wind.table.Notes;

/**
 * What one pass over a wind file finds. Statistics are of the stored rows, skipping missing values.
 *
 * @param stepS the commonest time step; 0 with one row
 * @param regular whether rows keep to that step, so that a longer one is a gap rather than a breakpoint
 * @param repeated rows whose time had already passed
 * @param gaps the places where a regular file leaves rows out
 * @param notes the file's, and what the pass added
 */
public record Survey(
        long samples,
        long missing,
        double firstS,
        double lastS,
        double meanMS,
        double stdMS,
        double minMS,
        double maxMS,
        double stepS,
        boolean regular,
        long repeated,
        long gaps,
        double gapsS,
        Notes notes) {
    private static final double MAX_SPEED_M_S = 150;
    private static final double MAX_SPAN_S = 200 * 365.25 * 86400;
    private static final double RARE_SPEED_M_S = 75;
    private static final double CLOCK_CHANGE_S = 3600;

    public static Survey of(WindFile wind) {
        var speeds = new DoubleSummaryStatistics();
        var squares = new DoubleSummaryStatistics();
        var steps = new Steps();
        var notes = new Notes().addAll(wind.notes());
        long samples = 0;
        long repeated = 0;
        double firstS = 0;
        double lastS = 0;
        double datum = Double.NaN;
        try (WindRows rows = wind.atHub().get()) {
            for (; rows.next(); samples++) {
                if (samples == 0) {
                    firstS = rows.timeS;
                    lastS = rows.timeS;
                } else if (rows.timeS <= lastS) {
                    repeated++;
                } else {
                    steps.add(rows.timeS - lastS);
                }
                check(wind, rows, firstS, lastS);
                lastS = Math.max(lastS, rows.timeS);
                if (!Double.isNaN(rows.speedMS)) {
                    datum = Double.isNaN(datum) ? rows.speedMS : datum;
                    speeds.accept(rows.speedMS);
                    squares.accept((rows.speedMS - datum) * (rows.speedMS - datum));
                }
            }
            notes.addAll(rows.notes);
        }
        if (speeds.getCount() == 0) {
            throw new BadInputException(
                    wind.file(),
                    "has no wind speeds in " + Words.quote(wind.source()) + "; check the file, or set wind.column");
        }
        boolean uniform = wind.nature() == WindFile.Nature.UNIFORM;
        if (!uniform && repeated > 0.6 * samples) {
            throw new BadInputException(
                    wind.file(),
                    repeated + " of its " + samples
                            + " rows do not move on in time; sort it oldest first, pick one series with wind.where, or set wind.step_s if its stamps are too coarse");
        }
        long near = steps.nearUsual();
        boolean regular = !uniform && near > 0 && near >= (wind.dated() ? 0.5 : 0.8) * (samples - repeated - 1);
        doubt(wind, speeds, repeated, notes);
        double shift = speeds.getAverage() - datum;
        double std = Math.sqrt(Math.max(0, squares.getAverage() - shift * shift));
        return new Survey(
                samples,
                samples - speeds.getCount(),
                firstS,
                lastS,
                speeds.getAverage(),
                std,
                speeds.getMin(),
                speeds.getMax(),
                steps.usualS(),
                regular,
                repeated,
                regular ? steps.gaps() : 0,
                regular ? steps.gapsS() : 0,
                notes);
    }

    private static void doubt(WindFile wind, DoubleSummaryStatistics speeds, long repeated, Notes notes) {
        if (wind.nature() != WindFile.Nature.POINT) {
            return;
        }
        if (speeds.getMax() == 0 && speeds.getMin() == 0) {
            notes.doubt("every speed is zero, as from a dead sensor");
        }
        if (speeds.getMax() > RARE_SPEED_M_S) {
            notes.doubt("it reaches " + Words.number(speeds.getMax())
                    + " m/s; check wind.unit, or if that marks a missing value, set wind.missing");
        }
        if (speeds.getMin() < -0.5) {
            notes.doubt(
                    "it goes down to " + Words.number(speeds.getMin())
                            + " m/s, which no speed does; for two components set wind.column to U+V, or for a mark wind.missing");
        }
        if (repeated > 0) {
            String passed = repeated + " rows repeat a time, and are counted here, but a run passes over them";
            if (repeated > speeds.getCount() / 10) {
                notes.doubt(passed + "; set wind.step_s if its stamps are too coarse");
            } else {
                notes.add(passed);
            }
        }
    }

    private static void check(WindFile wind, WindRows rows, double firstS, double lastS) {
        // Local time repeats an hour each autumn; those rows are passed over like any repeated stamp.
        if (rows.timeS < lastS - (wind.dated() ? CLOCK_CHANGE_S : 0)) {
            throw new BadInputException(
                    wind.file(),
                    rows.line,
                    "time goes back by " + Words.number(lastS - rows.timeS) + " s; sort the rows oldest first"
                            + (wind.dated() ? ", or check wind.date_order" : ""));
        }
        if (!(rows.timeS - firstS <= MAX_SPAN_S)) {
            throw new BadInputException(
                    wind.file(),
                    rows.line,
                    "is more than the limit of 200 years after the first row; correct its time");
        }
        if (Math.abs(rows.speedMS) > MAX_SPEED_M_S) {
            throw new BadInputException(
                    wind.file(),
                    rows.line,
                    "a wind of " + Words.number(rows.speedMS)
                            + " m/s is over the limit of 150; check wind.column, wind.unit and wind.scale, or if it marks a missing value, set wind.missing");
        }
    }

    public double durationS() {
        return Math.rint((lastS - firstS) * 1e6) / 1e6;
    }
}
