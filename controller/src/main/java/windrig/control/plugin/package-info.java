/** Controllers that users bring. Not a supported API. */
@NullMarked
package windrig.control.plugin;

import org.jspecify.annotations.NullMarked;
