package windrig.rig.drive;

import windrig.config.DriveSpec;
import windrig.rig.modbus.ModbusMaster;
import windrig.rig.modbus.Rtu;
import windrig.rig.modbus.WireTime;
import windrig.rig.serial.SerialLine;

/** A drive over Modbus RTU: one function 23 if the map allows, otherwise a request for each run of registers. */
final class ModbusDrive implements Drive {
    private static final double REPLY_MARGIN_S = 0.03;

    private final ModbusMaster master;
    private final SignalMap.Block[] writes;
    private final SignalMap.Block[] reads;
    private final boolean oneRequest;
    private int outcome;

    ModbusDrive(DriveSpec spec, SignalMap map, SerialLine line) {
        master = new ModbusMaster(line, spec.unit(), WireTime.at(spec.baud()), map.serialCycleS() + REPLY_MARGIN_S);
        writes = map.blocks(Channel.WRITTEN).toArray(SignalMap.Block[]::new);
        reads = map.blocks(Channel.READ).toArray(SignalMap.Block[]::new);
        oneRequest = map.isOneRequest();
    }

    @Override
    public Result exchange(double[] signals) {
        outcome = ModbusMaster.OK;
        for (int i = 0; i < writes.length && outcome == ModbusMaster.OK; i++) {
            SignalMap.Block block = writes[i];
            for (SignalMap.Entry entry : block.entries()) {
                entry.encode(signals, block.registers(), block.start());
            }
            outcome = oneRequest
                    ? master.writeThenRead(block.start(), block.registers(), reads[0].start(), reads[0].registers())
                    : master.write(block.start(), block.registers());
        }
        return oneRequest || outcome != ModbusMaster.OK ? decode(signals) : read(signals);
    }

    @Override
    public Result read(double[] signals) {
        outcome = ModbusMaster.OK;
        for (int i = 0; i < reads.length && outcome == ModbusMaster.OK; i++) {
            outcome = master.read(
                    reads[i].input() ? Rtu.READ_INPUT : Rtu.READ_HOLDING, reads[i].start(), reads[i].registers());
        }
        return decode(signals);
    }

    private Result decode(double[] signals) {
        if (outcome != ModbusMaster.OK) {
            return outcome == ModbusMaster.NO_REPLY ? Result.NO_REPLY : Result.BAD_QUALITY;
        }
        for (SignalMap.Block block : reads) {
            for (SignalMap.Entry entry : block.entries()) {
                entry.decode(block.registers(), block.start(), signals);
            }
        }
        return Double.isFinite(Channel.SPEED.in(signals) + Channel.TORQUE.in(signals))
                ? Result.GOOD
                : Result.BAD_QUALITY;
    }

    @Override
    public String problem() {
        return outcome == ModbusMaster.OK
                ? "a value is not a number; check its type and word_order"
                : ModbusMaster.describe(outcome);
    }

    @Override
    public void close() {
        master.close();
    }
}
