package windrig.rig.drive;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import windrig.config.DriveSpec;
import windrig.config.SerialSettings;
import windrig.rig.modbus.RegisterCodec;
import windrig.rig.modbus.Rtu;
import windrig.rig.modbus.WireTime;
import windrig.rig.opcua.SignalNamespace;

/** Where a drive's signals live and how they are coded: the scenario's entries, completed from the profile. */
public final class SignalMap {
    /** One signal. Its value is its count times the scale. */
    public record Entry(
            Channel channel,
            int register,
            boolean input,
            String node,
            DriveSpec.DataType type,
            double scale,
            SerialSettings.WordOrder order) {
        public int width() {
            return RegisterCodec.width(type);
        }

        public double counts(double value) {
            return RegisterCodec.nearest(type, value / scale);
        }

        /** The largest magnitude of this sign that fits. */
        public double range(double sign) {
            return Math.abs(scale * RegisterCodec.nearest(type, Math.copySign(Float.MAX_VALUE, sign * scale)));
        }

        public void encode(double[] signals, int[] registers, int start) {
            RegisterCodec.put(
                    registers,
                    register - start,
                    channel.isWord() && width() == 1 ? DriveSpec.DataType.UINT16 : type,
                    order,
                    channel.in(signals) / scale);
        }

        public void decode(int[] registers, int start, double[] signals) {
            channel.set(signals, scale * RegisterCodec.get(registers, register - start, type, order));
        }
    }

    /** Registers that one request can carry. */
    public record Block(int start, boolean input, Entry[] entries, int[] registers) {
        static Block of(List<Entry> entries) {
            Entry last = entries.get(entries.size() - 1);
            return new Block(
                    entries.get(0).register,
                    last.input,
                    entries.toArray(Entry[]::new),
                    new int[last.register + last.width() - entries.get(0).register]);
        }
    }

    private final Side side;
    private final DriveSpec spec;
    private final List<Entry> entries = new ArrayList<>();

    public SignalMap(Side side, DriveSpec spec) {
        this.side = side;
        this.spec = spec;
        List<DriveSpec.Point> points = List.of(
                spec.controlWord(),
                spec.speedReference(),
                spec.torqueReference(),
                spec.statusWord(),
                spec.speed(),
                spec.torque());
        Channel.ALL.stream()
                .filter(channel -> points.get(channel.ordinal()).used())
                .forEach(channel -> entries.add(entry(channel, points.get(channel.ordinal()))));
    }

    private Entry entry(Channel channel, DriveSpec.Point point) {
        DriveSpec.DataType type = requireNonNullElse(
                point.type(), channel.isWord() ? DriveSpec.DataType.UINT16 : DriveSpec.DataType.INT16);
        boolean floating = type == DriveSpec.DataType.FLOAT32 || type == DriveSpec.DataType.FLOAT64;
        boolean speed = channel == Channel.SPEED || channel == Channel.SPEED_REFERENCE;
        double usual = floating
                ? 1
                : speed ? Profile.of(spec).rpmPerCount(spec) : Profile.of(spec).nmPerCount(spec);
        String node = requireNonNullElse(
                point.node(), "nsu=" + SignalNamespace.URI + ";s=" + side.title + "." + channel.nodeName());
        return new Entry(
                channel,
                requireNonNullElse(point.register(), channel.ordinal()),
                point.inputRegister(),
                node,
                type,
                channel.isWord() ? 1 : requireNonNullElse(point.scale(), usual),
                spec.wordOrder());
    }

    public List<Entry> entries(List<Channel> channels) {
        return entries.stream()
                .filter(entry -> channels.contains(entry.channel))
                .toList();
    }

    public String key(Entry entry) {
        return "bench." + side.key + "." + entry.channel.name().toLowerCase(Locale.ROOT);
    }

    /** Runs of adjacent registers, so that nothing unmapped is ever touched. The control word's run goes last, after the references. */
    public List<Block> blocks(List<Channel> channels) {
        List<List<Entry>> runs = new ArrayList<>();
        Entry before = null;
        for (Entry entry : entries(channels).stream()
                .sorted(Comparator.comparing(Entry::input).thenComparing(Entry::register))
                .toList()) {
            if (before == null || before.input != entry.input || before.register + before.width() != entry.register) {
                runs.add(new ArrayList<>());
            }
            runs.get(runs.size() - 1).add(entry);
            before = entry;
        }
        runs.sort(Comparator.comparing(run -> run.stream().anyMatch(entry -> entry.channel == Channel.CONTROL_WORD)));
        return runs.stream().map(Block::of).toList();
    }

    /** Whether one function 23 does a whole cycle. */
    public boolean isOneRequest() {
        List<Block> reads = blocks(Channel.READ);
        return spec.readWrite() && blocks(Channel.WRITTEN).size() == 1 && reads.size() == 1 && !reads.get(0).input;
    }

    /** The bytes, both ways, of each request in a cycle. */
    public List<Integer> requestBytes() {
        List<Block> writes = blocks(Channel.WRITTEN);
        List<Block> reads = blocks(Channel.READ);
        if (isOneRequest()) {
            return List.of(Rtu.transactionBytes(writes.get(0).registers.length, reads.get(0).registers.length));
        }
        return Stream.concat(
                        writes.stream().map(block -> Rtu.transactionBytes(block.registers.length, 0)),
                        reads.stream().map(block -> Rtu.transactionBytes(0, block.registers.length)))
                .toList();
    }

    /** One cycle over Modbus, with the drive's own delays. */
    public double serialCycleS() {
        return requestBytes().stream()
                .mapToDouble(bytes -> WireTime.at(spec.baud()).transactionS(bytes) + spec.replyDelayS())
                .sum();
    }

    /** What is wrong with the registers. */
    public List<String> clashes() {
        List<String> problems = new ArrayList<>();
        for (Entry a : entries) {
            if (a.register + a.width() > 0x10000 || (a.input && Channel.WRITTEN.contains(a.channel))) {
                problems.add(
                        key(a) + " cannot be there; give it a holding register from 0 to " + (0x10000 - a.width()));
            }
            entries.stream()
                    .filter(b -> a.channel.compareTo(b.channel) < 0
                            && a.input == b.input
                            && a.register < b.register + b.width()
                            && b.register < a.register + a.width())
                    .forEach(b -> problems.add(key(a) + " and " + key(b) + " share a register; move one"));
        }
        return problems;
    }
}
