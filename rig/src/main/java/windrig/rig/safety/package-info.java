/** The supervisor that starts, watches and stops the bench. Not a supported API. */
@NullMarked
package windrig.rig.safety;

import org.jspecify.annotations.NullMarked;
