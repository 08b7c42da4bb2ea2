/** Plants that are other people's code, each stepped in a native host. */
@NullMarked
package windrig.rig.plant;

import org.jspecify.annotations.NullMarked;
