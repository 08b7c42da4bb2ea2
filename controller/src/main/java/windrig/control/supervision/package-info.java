/** When the turbine runs, stops and starts, and which sensors can be believed. */
@NullMarked
package windrig.control.supervision;

import org.jspecify.annotations.NullMarked;
