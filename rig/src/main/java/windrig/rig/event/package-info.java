/** How the rig says that something happened or went wrong. Not a supported API. */
@NullMarked
package windrig.rig.event;

import org.jspecify.annotations.NullMarked;
