/** Many offline runs, compared. */
@NullMarked
package windrig.tools.campaign;

import org.jspecify.annotations.NullMarked;
