/** OpenFAST's library as the plant, on a copy of the user's deck. */
@NullMarked
package windrig.rig.plant.openfast;

import org.jspecify.annotations.NullMarked;
