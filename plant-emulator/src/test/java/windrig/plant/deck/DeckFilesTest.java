package windrig.plant.deck;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeckFilesTest {
    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    @Test
    void shouldCopyEveryFileSideBySideHoweverItIsNamed() throws IOException {
        write("common/Aero - v2/blade.dat", "@coords.txt\n");
        write("common/Aero - v2/coords.txt", "0.5 0.1\n");
        write("case/blade.dat", "another\n");
        write("case/notes.txt", "not part of it\n");
        write("case/wind.bts", "not read\n");
        write("hydro/spar.1", "1\n");
        write("hydro/spar.hst", "2\n");
        Path far = write("far/tower", "3\n");
        Path main = write("case/main.fst", """
                "..\\common\\AERO - v2\\Blade.dat"  BldFile(1) - as notes.txt says\r
                blade.dat BldFile(2)\r
                ! notes.txt\r
                "%s" TwrFile\r
                "../hydro/spar" PotFile\r
                "wind.bts" FileName_BTS\r
                """.formatted(far));
        Path copy = Files.createDirectory(folder.resolve("copy"));

        var files = new DeckFiles(main, "FileName_BTS");
        files.copyTo(copy);

        assertThat(copy.toFile().list())
                .containsExactlyInAnyOrder(
                        "main.fst", "blade.dat", "n2-blade.dat", "coords.txt", "tower", "set0-spar.1", "set0-spar.hst");
        assertThat(copy.resolve("main.fst")).hasContent("""
                "blade.dat"  BldFile(1) - as notes.txt says
                n2-blade.dat BldFile(2)
                ! notes.txt
                "tower" TwrFile
                "set0-spar" PotFile
                "wind.bts" FileName_BTS
                """);
        assertThat(copy.resolve("n2-blade.dat")).hasContent("another");
        assertThat(files.withOwnNames("cannot read \"./n2-blade.dat\"."))
                .isEqualTo("cannot read \"" + folder.toRealPath().resolve("case/blade.dat") + "\".");
    }

    @Test
    void shouldLeaveAnyLineThatNamesNoFileAsItIs() throws IOException {
        var random = new Random(1);
        String letters = "ab1.,/\\\"' @!-$(*\t";
        String text = Stream.generate(() -> random.ints(random.nextInt(40), 0, letters.length())
                        .mapToObj(i -> letters.substring(i, i + 1))
                        .collect(Collectors.joining("", "", "\n")))
                .limit(2000)
                .collect(Collectors.joining());
        Path copy = Files.createDirectory(folder.resolve("copy"));

        new DeckFiles(write("case/main.fst", text), "none").copyTo(copy);

        assertThat(Files.readString(copy.resolve("main.fst"))).isEqualTo(text);
    }
}
