/** A run's folder: what is in it, and its reports. Not a supported API. */
@NullMarked
package windrig.tools.folder;

import org.jspecify.annotations.NullMarked;
