"""Opens a recording with Avro's own reader, checks each row's CRC, and opens the MAT export with SciPy."""
import json
import struct
import sys
import zlib

from avro.datafile import DataFileReader
from avro.io import DatumReader
from scipy.io import loadmat


def packed(value):
    if isinstance(value, (dict, list)):
        return b"".join(map(packed, value.values() if isinstance(value, dict) else value))
    return struct.pack("<d" if isinstance(value, float) else "<q", value)


with DataFileReader(open(sys.argv[1] + "/recording-0001.avro", "rb"), DatumReader()) as reader:
    units = {field["name"]: field.get("unit") for field in json.loads(reader.schema)["fields"]}
    rows = list(reader)
sound = all(row.pop("crc32") == zlib.crc32(packed(row)) for row in rows)
speeds = loadmat(sys.argv[1] + "/export.mat")["rotor_speed_rad_s"]
print(json.dumps([len(rows), sound, units["rotor_speed_rad_s"], rows[-1]["rotor_speed_rad_s"], len(speeds), speeds[-1, 0]]))
