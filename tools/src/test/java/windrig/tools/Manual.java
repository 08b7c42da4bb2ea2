package windrig.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parts of the manual that tests make. {@code -Dwindrig.write} brings them up to date. */
public final class Manual {
    private static final Path FOLDER = Needs.ROOT.resolve("docs");

    private Manual() {}

    public static void assertCurrent(String page, String marker, String expected) throws IOException {
        String text = Files.readString(FOLDER.resolve(page));
        String start = "<!-- generated: " + marker + " -->\n";
        assertThat(text).contains(start);
        int from = text.indexOf(start) + start.length();
        assertCurrent(
                page,
                text.substring(0, from) + "\n" + expected.strip() + "\n\n"
                        + text.substring(text.indexOf("<!-- end -->", from)));
    }

    public static void assertCurrent(String name, String expected) throws IOException {
        Path file = FOLDER.resolve(name);
        if (System.getProperty("windrig.write") != null) {
            Files.writeString(file, expected);
        }
        assertThat(Files.readString(file))
                .as("run the tests with -Dwindrig.write")
                .isEqualTo(expected);
    }

    /** The headings are separated by commas. */
    public static String table(String headings, Stream<List<Object>> rows) {
        return "| " + headings.replace(",", " | ") + " |\n|" + "---|".repeat(headings.split(",").length) + "\n"
                + rows.map(row -> row.stream().map(Object::toString).collect(Collectors.joining(" | ", "| ", " |\n")))
                        .collect(Collectors.joining());
    }
}
