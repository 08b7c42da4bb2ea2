/** Arithmetic that gives the same bits on every machine. Not a supported API. */
@NullMarked
package windrig.config.math;

import org.jspecify.annotations.NullMarked;
