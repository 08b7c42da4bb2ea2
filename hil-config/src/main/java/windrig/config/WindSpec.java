package windrig.config;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windrig.config.toml.Key;

/** The {@code [wind]} table. The defaults are the paper's Case 1. */
public record WindSpec(
        @Key(
                doc =
                        "Naming a file implies `file`. `plant` is the wind of a deck or an FMU itself, and their default.",
                is = "ramp")
        Kind kind,

        @Key(
                doc = "Mean speed.",
                is = "6.5",
                min = 0,
                max = 100,
                kinds = {"steady", "turbulent"})
        double meanMS,

        @Key(doc = "Speed at the start.", is = "5.5", min = 0, max = 100, kinds = "ramp")
        double fromMS,

        @Key(doc = "Speed at the end, held from then on.", is = "8", min = 0, max = 100, kinds = "ramp")
        double toMS,

        @Key(doc = "Length of the ramp.", is = "250", min = 0.01, max = 1e8, kinds = "ramp")
        double rampS,

        @Key(
                doc = "Standard deviation over mean; in a file, for records that give no deviation.",
                is = "0.14",
                min = 0,
                max = 0.6,
                kinds = {"turbulent", "file"})
        double intensity,

        @Key(
                doc = "Kaimal length scale.",
                is = "340.2",
                min = 1,
                max = 5000,
                kinds = {"turbulent", "file"})
        double lengthScaleM,

        @Key(
                doc = "Seeds the turbulence.",
                is = "1",
                kinds = {"turbulent", "file"})
        long seed,

        @Key(
                doc = "Low-pass a one-point wind, and average a field over the disc.",
                is = "true",
                kinds = {"turbulent", "file"})
        boolean rotorAveraging,

        @Key(doc = "A file, a folder or a list of them, played in order.", kinds = "file")
        List<Path> file,

        @Key(
                doc = "The speed's column, or two as `Ux+Uy` for their magnitude; needed if several could be it.",
                kinds = "file")
        @Nullable
        String column,

        @Key(doc = "The column of standard deviations; by default one named after the speed's.", kinds = "file")
        @Nullable
        String stdColumn,

        @Key(doc = "The column of times; by default found by name or content.", kinds = "file") @Nullable
        String timeColumn,

        @Key(doc = "Time between rows, for a table with no times.", min = 1e-4, max = 86400, kinds = "file") @Nullable
        Double stepS,

        @Key(doc = "The speed's unit; by default the file's, or m/s.", kinds = "file") @Nullable
        Unit unit,

        @Key(doc = "Needed where the dates themselves do not show it.", kinds = "file") @Nullable
        DateOrder dateOrder,

        @Key(
                doc =
                        "Rows are means over their interval; by default, if evenly spaced by a minute or more (ten, in a table without dates).",
                kinds = "file")
        @Nullable
        Boolean intervalMeans,

        @Key(doc = "What fills missing values and rows.", is = "interpolate", kinds = "file")
        Gaps gaps,

        @Key(
                doc =
                        "If the run outlasts the wind. By default periodic fields loop, uniform winds hold, and others refuse.",
                kinds = "file")
        @Nullable
        End end) {

    public enum Kind {
        STEADY,
        RAMP,
        TURBULENT,
        FILE,
        PLANT
    }

    public enum Unit {
        M_S,
        KM_H,
        KNOTS,
        MPH
    }

    public enum DateOrder {
        DMY,
        MDY,
        YMD
    }

    public enum Gaps {
        INTERPOLATE,
        HOLD,
        SKIP,
        REFUSE
    }

    public enum End {
        REFUSE,
        STOP,
        HOLD,
        LOOP
    }
}
