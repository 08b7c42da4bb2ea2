package windrig.rig.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import windrig.config.Scenario;
import windrig.rig.drive.Channel;
import windrig.rig.drive.Drive;
import windrig.rig.drive.DriveBus;
import windrig.rig.drive.Side;
import windrig.rig.emulator.EmulatedBench;
import windrig.rig.emulator.EmulatedPort;
import windrig.rig.event.CannotRunException;
import windrig.rig.event.Events;
import windrig.rig.fault.Faults;
import windrig.rig.os.Clock;
import windrig.rig.safety.WatchedDrive;

/**
 * The drives that the rig is master of, emulated or on wires.
 *
 * @param drives the motor, then the generator unless the controller has it
 * @param physics moves an emulated bench on by one tick
 */
public record DrivePair(List<WatchedDrive> drives, LongConsumer physics, List<DriveBus> buses)
        implements AutoCloseable {
    public static DrivePair emulated(Scenario scenario, Faults faults, List<Side> sides) {
        var bench = new EmulatedBench(scenario, faults);
        return new DrivePair(
                sides.stream()
                        .map(side -> new WatchedDrive(scenario, side, new EmulatedPort(scenario, bench, side)))
                        .toList(),
                bench::tick,
                List.of());
    }

    /** Opens each drive and reads it, so that an absent one is found before anything is written. */
    public static DrivePair wired(Scenario scenario, Map<Side, String> addresses, Events events) {
        List<WatchedDrive> drives = new ArrayList<>();
        List<DriveBus> buses = new ArrayList<>();
        try {
            new TreeMap<>(addresses).forEach((side, address) -> {
                Drive drive = Drive.open(scenario, side, address, events);
                try {
                    firstReading(drive, side, address);
                } catch (RuntimeException e) {
                    drive.close();
                    throw e;
                }
                var bus = new DriveBus(drive, side, scenario, events);
                buses.add(bus);
                drives.add(new WatchedDrive(scenario, side, bus.port()));
            });
        } catch (RuntimeException e) {
            buses.forEach(DriveBus::close);
            throw e;
        }
        return new DrivePair(drives, tick -> {}, buses);
    }

    /** Reads a drive, and writes nothing to it. One that stays silent cannot be run with. */
    public static double[] firstReading(Drive drive, Side side, String address) {
        double[] signals = Channel.blank();
        if (!Clock.await(3, () -> drive.read(signals) == Drive.Result.GOOD)) {
            throw new CannotRunException("the " + side.key + " drive at " + address + ": " + drive.problem());
        }
        return signals;
    }

    @Override
    public void close() {
        buses.forEach(DriveBus::close);
    }
}
