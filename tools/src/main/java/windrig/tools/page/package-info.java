/** The one look of every page, and JSON. Not a supported API. */
@NullMarked
package windrig.tools.page;

import org.jspecify.annotations.NullMarked;
