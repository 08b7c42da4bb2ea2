package windrig.tools.benchmark;

import java.util.List;
import org.jspecify.annotations.Nullable;
import windrig.config.input.Words;
import windrig.tools.page.Units;

/**
 * One measurement.
 *
 * @param peer NaN if there is none, or it could not be run
 * @param met null if there is no target, or the peer is missing
 */
public record Row(
        String what,
        String unit,
        double ours,
        String peerName,
        double peer,
        String target,
        @Nullable Boolean met) {
    public static final List<String> HEADINGS = List.of("What", "Ours", "Peer", "Ours / peer", "Target", "Result");

    static Row ratio(String what, double oursUs, String peerName, double peerUs, double mostRatio) {
        String target = mostRatio >= 1 || what.startsWith("Wake")
                ? "at most " + Words.number(mostRatio)
                : "at most 1/" + Words.number(1 / mostRatio);
        return new Row(
                what,
                "us",
                oursUs,
                peerName,
                peerUs,
                target,
                Double.isNaN(peerUs) ? null : oursUs <= mostRatio * peerUs);
    }

    static Row alone(String what, double ours, String unit, String target, @Nullable Boolean met) {
        return new Row(what, unit, ours, "", Double.NaN, target, met);
    }

    public List<String> cells() {
        double ratio = ours / peer;
        return List.of(
                what,
                unit.equals("us") ? Units.micros(ours) : Units.of(ours, unit),
                ((unit.equals("s") ? Units.of(peer, unit) : Units.micros(peer)) + " " + peerName).strip(),
                Double.isNaN(ratio) ? "-" : ratio < 0.5 ? "1/" + Words.number(1 / ratio, 3) : Words.number(ratio, 3),
                target,
                met == null ? "-" : met ? "met" : "MISSED");
    }
}
