/** The Avro recording. Not a supported API. */
@NullMarked
package windrig.rig.record;

import org.jspecify.annotations.NullMarked;
