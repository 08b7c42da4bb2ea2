/** Carries a test through, from its checks to its folder. Not a supported API. */
@NullMarked
package windrig.tools.run;

import org.jspecify.annotations.NullMarked;
