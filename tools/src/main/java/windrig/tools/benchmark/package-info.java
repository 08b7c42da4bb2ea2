/** Measures the rig, each figure beside a peer in the same run. */
@NullMarked
package windrig.tools.benchmark;

import org.jspecify.annotations.NullMarked;
