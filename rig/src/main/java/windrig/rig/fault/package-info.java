/** Injected faults. Not a supported API. */
@NullMarked
package windrig.rig.fault;

import org.jspecify.annotations.NullMarked;
