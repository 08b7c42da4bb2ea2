/** The recommended controller: the whole range of wind on a soft tower. */
@NullMarked
package windrig.control.softtower;

import org.jspecify.annotations.NullMarked;
