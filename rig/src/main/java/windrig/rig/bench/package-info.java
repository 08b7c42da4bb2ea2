/** A bench scaled to behave like the turbine. Not a supported API. */
@NullMarked
package windrig.rig.bench;

import org.jspecify.annotations.NullMarked;
