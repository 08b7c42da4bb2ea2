/** Writes recordings in the formats of other tools. */
@NullMarked
package windrig.tools.export;

import org.jspecify.annotations.NullMarked;
