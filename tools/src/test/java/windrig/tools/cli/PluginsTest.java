package windrig.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Users' own controllers. */
class PluginsTest {
    @TempDir
    Path folder;

    private List<String> discon(String... flags) throws IOException {
        Spawned.output(
                folder,
                Needs.program("cc"),
                "-shared",
                "-fPIC",
                flags,
                "-o",
                "discon.so",
                Needs.RESOURCES.resolve("peers/discon.c"));
        return Cli.set("controller.kind=discon", "controller.library=discon.so");
    }

    private double baselineKwh() {
        return Cli.json("sim", "--set=controller.kind=k-omega-squared", "--out", folder.resolve("baseline"))
                .get("energy_kwh")
                .asDouble();
    }

    @Test
    void shouldRunABladedStyleLibraryOnceAndManyTimes() throws IOException {
        List<String> keys = discon();
        assertThat(Cli.parse(Spawned.output(folder, Spawned.java(), "sim", "--json", keys))
                        .get("energy_kwh")
                        .asDouble())
                .isCloseTo(baselineKwh(), withinPercentage(0.001));
        JsonNode campaign = Cli.parse(Spawned.output(
                folder, Spawned.java(), "campaign", "--json", "--seeds=1-3", keys, "--set=run.duration_s=30"));
        assertThat(campaign.at("/variants/0/del_change_pct/mean").asDouble(Double.NaN))
                .isCloseTo(0, within(0.05));
    }

    @Test
    void shouldOnlyTripWhenTheLibraryCrashes() throws IOException {
        try (Spawned rig = Spawned.windrig(
                folder,
                "run",
                "--json",
                "--no-page",
                discon("-DCRASH_AT_S=1"),
                Spawned.PATIENT,
                "--set=controller.watchdog_s=2")) {
            assertThat(Cli.parse(rig.finish(1)).at("/trips/0/cause").asText()).isEqualTo("watchdog");
        }
    }

    @Test
    void shouldRunTheManualsControllerFromAJar() throws IOException {
        Matcher listing =
                Pattern.compile("(?s)```java\n(.*?)```").matcher(Cli.read(Needs.ROOT.resolve("docs/extending.md")));
        assertThat(listing.find()).isTrue();
        Path source = Files.writeString(folder.resolve("Optimal.java"), listing.group(1));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                System.getProperty("java.class.path"),
                                source.toString()))
                .isZero();
        try (var jar = new JarOutputStream(Files.newOutputStream(folder.resolve("optimal.jar")))) {
            jar.putNextEntry(new JarEntry("Optimal.class"));
            Files.copy(folder.resolve("Optimal.class"), jar);
        }
        List<String> keys = Cli.set("controller.kind=java", "controller.jar=" + folder.resolve("optimal.jar"));
        assertThat(Cli.json("sim", keys, "--set=controller.class_name=Optimal", "--out", folder.resolve("run"))
                        .get("energy_kwh")
                        .asDouble())
                .isCloseTo(baselineKwh(), withinPercentage(1e-6));
        assertThat(Cli.run("sim", keys, "--set=controller.class_name=Absent", "--out", folder.resolve("other"))
                        .err())
                .contains("has no class \"Absent\"");
    }
}
