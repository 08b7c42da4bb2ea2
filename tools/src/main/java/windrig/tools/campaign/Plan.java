package windrig.tools.campaign;

import java.util.List;
import java.util.stream.Stream;

/**
 * {@code plan.json}: what a campaign compares. Runs are named by a hash of all that decides their result, so that
 * shards and resumed campaigns agree on them.
 */
public record Plan(int formatVersion, String name, List<Pair> pairs) {
    /** One controller on one wind, with K·ω² at the printed and at the best gain on the same wind and plant. */
    public record Pair(String variant, String wind, String run, String printedK, String bestK) {}

    /** Each run once, in an order that every shard shares. */
    public List<String> runs() {
        return pairs.stream()
                .flatMap(pair -> Stream.of(pair.printedK, pair.bestK, pair.run))
                .distinct()
                .toList();
    }
}
