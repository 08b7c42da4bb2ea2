/** The contract between a turbine controller and whatever runs it. */
@NullMarked
package windrig.control;

import org.jspecify.annotations.NullMarked;
