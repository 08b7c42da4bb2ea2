/** Binds layered TOML to annotated records, and writes them back. Not a supported API. */
@NullMarked
package windrig.config.toml;

import org.jspecify.annotations.NullMarked;
