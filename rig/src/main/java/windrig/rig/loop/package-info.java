/** The one step function, and what paces and feeds it. Not a supported API. */
@NullMarked
package windrig.rig.loop;

import org.jspecify.annotations.NullMarked;
