/** A co-simulation FMU as the plant. */
@NullMarked
package windrig.rig.plant.fmu;

import org.jspecify.annotations.NullMarked;
