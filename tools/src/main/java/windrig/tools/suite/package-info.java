/** Writes the standard tests, and runs any list of scenarios to one verdict. Not a supported API. */
@NullMarked
package windrig.tools.suite;

import org.jspecify.annotations.NullMarked;
