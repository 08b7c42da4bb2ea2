/** Reading users' text, and telling them what is wrong with it. */
@NullMarked
package windrig.config.input;

import org.jspecify.annotations.NullMarked;
