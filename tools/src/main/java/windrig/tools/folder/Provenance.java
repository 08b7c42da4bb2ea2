package windrig.tools.folder;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windrig.config.ControllerSpec;
import windrig.config.Scenario;
import windrig.config.input.BadInputException;
import windrig.plant.PlantKind;
import windrig.plant.wind.WindPlan;
import windrig.rig.assembly.PlantThread;
import windrig.tools.analysis.TraceHash;

/**
 * {@code run.json}: what was run, on what. It is written before the start, so a killed run has it too.
 *
 * @param inputs the SHA-256 of each file that was read
 * @param rights null unless the run was in real time
 */
public record Provenance(
        int formatVersion,
        String version,
        String name,
        Mode mode,
        String startedAt,
        long plannedSteps,
        Map<String, String> inputs,
        List<String> notes,
        Map<String, String> machine,
        PlantThread.@Nullable Rights rights) {
    public enum Mode {
        @JsonProperty("real-time")
        REAL_TIME,
        @JsonProperty("lock-step")
        LOCK_STEP,
        @JsonProperty("offline")
        OFFLINE
    }

    public static Provenance of(Scenario scenario, WindPlan wind, Mode mode, List<String> notes) {

        return new Provenance(
                Summary.FORMAT_VERSION,
                productVersion(),
                requireNonNullElse(scenario.run().name(), "run"),
                mode,
                now(),
                scenario.ticks(wind.durationS()),
                hashInputs(scenario, wind.files()),
                Stream.concat(wind.notes().stream(), notes.stream()).toList(),
                thisMachine(),
                null);
    }

    public static String now() {
        return OffsetDateTime.now(ZoneId.systemDefault()).withNano(0).format(DateTimeFormatter.ISO_OFFSET_DATE_TIME);
    }

    public Provenance with(PlantThread.Rights granted) {
        return new Provenance(
                formatVersion, version, name, mode, startedAt, plannedSteps, inputs, notes, machine, granted);
    }

    public static String productVersion() {
        return requireNonNullElse(Provenance.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    public static Map<String, String> hashInputs(Scenario scenario, List<Path> windFiles) {
        ControllerSpec controller = scenario.controller();
        Stream<Path> summaries = windFiles.stream()
                .filter(file -> file.toString().endsWith(".wnd"))
                .map(file -> Path.of(file.toString().replaceFirst("wnd$", "sum")));
        Stream<Path> others = Stream.of(
                        scenario.turbine().cqTable(),
                        scenario.believedTurbine().cqTable(),
                        controller.library(),
                        controller.parameterFile(),
                        controller.jar())
                .filter(Objects::nonNull);
        Map<String, String> hashes = new TreeMap<>();
        Stream.of(windFiles.stream(), summaries, others, PlantKind.of(scenario).review(scenario).files().stream())
                .flatMap(files -> files)
                .filter(Files::isRegularFile)
                .forEach(file -> hashes.put(file.toString(), sha256(file)));
        return hashes;
    }

    private static String sha256(Path file) {
        try (var in = new DigestInputStream(Files.newInputStream(file), TraceHash.sha256())) {
            in.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(in.getMessageDigest().digest());
        } catch (IOException e) {
            throw BadInputException.unreadable(file, e);
        }
    }

    public static Map<String, String> thisMachine() {
        Map<String, String> machine = new LinkedHashMap<>();
        machine.put("processor", Runtime.getRuntime().availableProcessors() + " x " + processorName());
        machine.put("system", System.getProperty("os.name") + " " + System.getProperty("os.version"));
        machine.put("java", System.getProperty("java.vm.name") + " " + System.getProperty("java.version"));
        machine.put(
                "collector",
                ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .map(GarbageCollectorMXBean::getName)
                        .collect(Collectors.joining(", ")));
        return machine;
    }

    private static String processorName() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.replaceFirst(".*: ", ""))
                    .findFirst()
                    .orElse(System.getProperty("os.arch"));
        } catch (IOException e) {
            return System.getProperty("os.arch");
        }
    }
}
