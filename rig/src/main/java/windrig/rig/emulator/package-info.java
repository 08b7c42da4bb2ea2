/** Two emulated drives on one shaft. Not a supported API. */
@NullMarked
package windrig.rig.emulator;

import org.jspecify.annotations.NullMarked;
