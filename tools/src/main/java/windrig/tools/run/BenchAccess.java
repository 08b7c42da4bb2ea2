package windrig.tools.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windrig.config.BenchSpec;
import windrig.config.ControllerSpec;
import windrig.config.DriveSpec;
import windrig.config.Scenario;
import windrig.config.input.BadInputException;
import windrig.rig.bench.drive.Side;
import windrig.rig.bench.emulator.BenchServer;
import windrig.rig.event.CannotRunException;
import windrig.rig.event.Events;
import windrig.rig.os.Clock;
import windrig.tools.folder.RunFolder;
import windrig.tools.page.Json;

/** Where a scenario's drives are: at the ports that it names, or in a {@code windrig bench} of this run's own. */
public final class BenchAccess implements AutoCloseable {
    private static final double START_S = 60;

    /** The first line that {@code windrig bench --json} prints. */
    public record Ready(String event, String motor, String generator) {
        /** Unlike "ready", no drive's state is spelled so. */
        public static final String EVENT = "serving";
    }

    private final Map<Side, String> addresses = new ConcurrentHashMap<>();
    private final @Nullable Child child;

    /** @param folder holds the resolved scenario, and takes the bench's own log */
    public BenchAccess(Scenario scenario, boolean armed, RunFolder folder, Events events) {
        if (scenario.bench().kind() != BenchSpec.Kind.DRIVES) {
            child = null;
            return;
        }
        addresses.putAll(named(scenario));
        if (!addresses.isEmpty()) {
            requireArmed(scenario, armed);
            child = null;
            return;
        }
        var own = new Child(
                "bench",
                List.of("bench", folder.scenarioFile().toString(), "--child", "--json"),
                folder.path(),
                line -> take(line, folder, events),
                events);
        child = own;
        try {
            if (!Clock.await(START_S, () -> addresses.size() == 2 || !own.isAlive())) {
                throw new CannotRunException("the emulated bench did not start");
            }
            own.requireAlive();
        } catch (RuntimeException e) {
            own.close();
            throw e;
        }
    }

    /** The drives that the scenario names a port or endpoint for. Nothing is written to these without {@code --arm}. */
    public static Map<Side, String> named(Scenario scenario) {
        Map<Side, String> named = new EnumMap<>(Side.class);
        for (Side side : Side.BOTH) {
            DriveSpec drive = side.of(scenario.bench());
            Stream.of(drive.port(), drive.endpoint())
                    .filter(Objects::nonNull)
                    .forEach(address -> named.put(side, address));
        }
        return named;
    }

    static void requireArmed(Scenario scenario, boolean armed) {
        Map<Side, String> named = named(scenario);
        if (!armed && !named.isEmpty()) {
            throw new BadInputException(
                    "this would turn the shaft, and the scenario names drives of your own; add --arm when the bench is ready");
        }
        boolean whole = named.containsKey(Side.MOTOR)
                && (named.containsKey(Side.GENERATOR)
                        || (scenario.controller().kind() == ControllerSpec.Kind.EXTERNAL
                                && scenario.bench().controllerDrivesGenerator()));
        if (!named.isEmpty() && !whole) {
            throw new BadInputException(
                    "only one drive has a port or endpoint, and a real drive cannot share a shaft with an emulated one; name both");
        }
    }

    private void take(String line, RunFolder folder, Events events) {
        Json.parse(line, Ready.class)
                .filter(ready -> Ready.EVENT.equals(ready.event))
                .ifPresent(ready -> addresses.putAll(Map.of(Side.MOTOR, ready.motor, Side.GENERATOR, ready.generator)));
        Json.parse(line, BenchServer.Entry.class)
                .filter(entry -> String.valueOf(entry.event()).startsWith("fault"))
                .ifPresent(entry -> events.log("bench", entry.drive() + ": " + entry.event()));
        try {
            Files.writeString(
                    folder.path().resolve("bench.jsonl"),
                    line + "\n",
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
        } catch (IOException e) {
            events.log("disk", "the bench's log lost a line");
        }
    }

    public String address(Side side) {
        return addresses.getOrDefault(side, "");
    }

    @Override
    public void close() {
        if (child != null) {
            child.close();
        }
    }
}
