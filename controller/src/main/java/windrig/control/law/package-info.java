/** The built-in controllers. Only {@code Controllers} is a supported API. */
@NullMarked
package windrig.control.law;

import org.jspecify.annotations.NullMarked;
