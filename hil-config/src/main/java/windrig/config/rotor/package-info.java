/** What follows from a turbine's data: torque curves and the torque schedule. Not a supported API. */
@NullMarked
package windrig.config.rotor;

import org.jspecify.annotations.NullMarked;
