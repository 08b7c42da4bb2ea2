/** The command line. Each command parses its options, calls one package, and prints. */
@NullMarked
package windrig.tools.cli;

import org.jspecify.annotations.NullMarked;
