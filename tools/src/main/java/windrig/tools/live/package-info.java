/** The live page and its metrics. Not a supported API. */
@NullMarked
package windrig.tools.live;

import org.jspecify.annotations.NullMarked;
