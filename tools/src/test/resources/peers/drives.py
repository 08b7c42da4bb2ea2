"""Two ideal ABB drives on one shaft, as pymodbus slaves. Each sits behind a pair of ptys joined like a cable."""
import asyncio
import os
import tty

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer
from pymodbus.transaction import ModbusRtuFramer

STATUS = {0x0476: 0x01, 0x0477: 0x03, 0x047F: 0x07}
drives = {}


class Drive(ModbusSequentialDataBlock):
    def getValues(self, address, count=1):
        self.values[3:6] = STATUS.get(self.values[0], 0x40), drives["motor"].values[1], self.values[2]
        return super().getValues(address, count)


def cable():
    (a, a_end), (b, b_end) = os.openpty(), os.openpty()
    for source, sink, end in (a, b, a_end), (b, a, b_end):
        tty.setraw(end)
        asyncio.get_running_loop().add_reader(source, lambda s=source, t=sink: os.write(t, os.read(s, 256)))
    return os.ttyname(a_end), os.ttyname(b_end)


async def main():
    for side in "motor", "generator":
        drives[side] = Drive(0, [0] * 6)
        near, far = cable()
        context = ModbusServerContext(ModbusSlaveContext(hr=drives[side], zero_mode=True))
        await ModbusSerialServer(context, ModbusRtuFramer, port=near, baudrate=115200).start()
        print(side, far, flush=True)
    await asyncio.Event().wait()


asyncio.run(main())
