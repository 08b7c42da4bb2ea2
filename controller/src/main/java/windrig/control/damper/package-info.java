/** Feedback that calms the tower and the drive train. Each damper is limited, and is switched off if it does harm. */
@NullMarked
package windrig.control.damper;

import org.jspecify.annotations.NullMarked;
