package windrig.config.toml;

import java.util.Set;

/**
 * A table that gives some keys of another, and takes the rest from it. Only the given keys are written, so the rest go on
 * following the other table.
 */
public record Overlay<T extends Record>(T whole, Set<String> given) {}
