/** Says whether this machine is fit to keep time, and changes nothing. */
@NullMarked
package windrig.tools.doctor;

import org.jspecify.annotations.NullMarked;
