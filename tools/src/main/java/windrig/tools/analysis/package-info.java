/** Statistics, fatigue and checks, computed as a run goes in bounded memory. Not a supported API. */
@NullMarked
package windrig.tools.analysis;

import org.jspecify.annotations.NullMarked;
