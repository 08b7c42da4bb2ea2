/** Estimates of what no sensor measures. Not a supported API. */
@NullMarked
package windrig.control.estimate;

import org.jspecify.annotations.NullMarked;
