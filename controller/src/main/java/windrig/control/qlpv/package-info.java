/** The quasi-LPV model and MPC of Mulders, Hovgaard, Grunnet and van Wingerden. Not a supported API. */
@NullMarked
package windrig.control.qlpv;

import org.jspecify.annotations.NullMarked;
