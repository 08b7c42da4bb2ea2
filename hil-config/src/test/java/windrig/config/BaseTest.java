package windrig.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A scenario that names another as its base. */
class BaseTest {
    @TempDir
    Path folder;

    private Scenario build(String text) throws IOException {
        return new ScenarioBuilder()
                .file(Files.writeString(folder.resolve("case.toml"), text))
                .build();
    }

    @Test
    void shouldLayAFileOverItsBaseWithPathsFromEachOnesFolder() throws IOException {
        Path shared = Files.createDirectory(folder.resolve("shared"));
        Files.writeString(
                shared.resolve("base.toml"),
                "[run]\nname = 'base'\nseed = 7\nrate_hz = 50\n[wind]\nfile = 'mast.csv'\n");
        Scenario scenario = build("base = 'shared/base.toml'\n[run]\nrate_hz = 20\n");
        assertThat(List.of(
                        scenario.run().name(),
                        scenario.run().seed(),
                        scenario.run().rateHz()))
                .containsExactly("case", 7L, 20.0);
        assertThat(scenario.wind().file()).containsExactly(shared.resolve("mast.csv"));
    }

    @Test
    void shouldNameTheFileAtFault() throws IOException {
        Files.writeString(folder.resolve("wrong.toml"), "[run]\nrate_hz = 1\n");
        assertThatThrownBy(() -> build("base = 'wrong.toml'\n")).hasMessageContaining("wrong.toml:2: run.rate_hz");
        assertThatThrownBy(() -> build("base = 'gone.toml'\n"))
                .hasMessageContaining("case.toml: its base")
                .hasMessageContaining("gone.toml");
        assertThatThrownBy(() -> build("base = 'case.toml'\n")).hasMessageContaining("name each other");
    }
}
