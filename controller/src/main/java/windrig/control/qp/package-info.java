/** Small dense quadratic programs. Not a supported API. */
@NullMarked
package windrig.control.qp;

import org.jspecify.annotations.NullMarked;
