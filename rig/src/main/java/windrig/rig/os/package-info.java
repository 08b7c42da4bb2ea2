/** Clocks, scheduling rights and pseudo-terminals. Not a supported API. */
@NullMarked
package windrig.rig.os;

import org.jspecify.annotations.NullMarked;
