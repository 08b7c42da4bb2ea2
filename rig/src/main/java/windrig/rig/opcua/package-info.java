/** Milo servers and clients under one security rule. Not a supported API. */
@NullMarked
package windrig.rig.opcua;

import org.jspecify.annotations.NullMarked;
