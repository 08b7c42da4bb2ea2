package windrig.config.input;

import java.util.regex.Pattern;

/** Reads numbers as people and Fortran write them. */
public final class Numbers {
    private static final Pattern PLAIN = Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD][+-]?+\\d++)?+");
    private static final Pattern BLANKS = Pattern.compile("[\\s\\h]+");
    private static final Pattern FIELD_BREAKS = Pattern.compile("[\\s\\h;]+");

    private Numbers() {}

    /** The finite number that the text spells with a decimal point, or NaN. */
    public static double parse(String text) {
        String plain = text.replace('\u2212', '-');
        if (!PLAIN.matcher(plain).matches()) {
            return Double.NaN;
        }
        double value = Double.parseDouble(plain.replace('d', 'e').replace('D', 'e'));
        return Double.isFinite(value) ? value : Double.NaN;
    }

    /** The blank-separated words of a line. */
    public static String[] words(String line) {
        return BLANKS.splitAsStream(line).filter(word -> !word.isEmpty()).toArray(String[]::new);
    }

    /** A line of numbers, NaN where a field is none. A comma is a decimal mark if blanks part the fields, else a separator. */
    public static double[] row(String line) {
        String bare = line.replace("\"", "").strip();
        boolean commasSeparate = bare.contains(", ")
                || bare.contains(".")
                || (!FIELD_BREAKS.matcher(bare).find() && bare.indexOf(',') != bare.lastIndexOf(','));
        return FIELD_BREAKS
                .splitAsStream(bare.replace(',', commasSeparate ? ' ' : '.'))
                .filter(word -> !word.isEmpty())
                .mapToDouble(Numbers::parse)
                .toArray();
    }
}
