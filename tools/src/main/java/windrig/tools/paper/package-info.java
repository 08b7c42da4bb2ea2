/** The published experiments, computed on the spot. */
@NullMarked
package windrig.tools.paper;

import org.jspecify.annotations.NullMarked;
