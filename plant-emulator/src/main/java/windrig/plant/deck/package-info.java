/** Turns an OpenFAST deck into a scenario. Not a supported API. */
@NullMarked
package windrig.plant.deck;

import org.jspecify.annotations.NullMarked;
