"""Writes one wind, 48 hourly rows with a mean of 6 m/s, in each container, with other people's libraries."""
import datetime
import zipfile

import netCDF4
import numpy as np
import openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from scipy.io import savemat

speeds = np.tile([5.0, 7.5, 10.0, 2.5, 5.0, 6.0], 8)
hours = np.arange(48)
times = [datetime.datetime(2021, 3, 14) + datetime.timedelta(hours=int(hour)) for hour in hours]


def dataset(name, form, **sizes):
    file = netCDF4.Dataset(name, "w", format=form)
    file.createDimension("time", None)
    time = file.createVariable("time", "i4", ("time",))
    time.units = "hours since 1900-01-01 00:00:00.0"
    time[:] = 1062432 + hours
    for dimension, values in sizes.items():
        file.createDimension(dimension, len(values))
        file.createVariable(dimension, "f4", (dimension,))[:] = values
    return file


for form in ("NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET"):
    with dataset(f"grid-{form}.nc", form, latitude=[55.1, 55.35], longitude=[7, 8, 9]) as file:
        for name, share in (("u10", 0.1), ("v10", 0.1), ("u100", -0.6), ("v100", 0.8)):
            packed = file.createVariable(name, "i2", ("time", "latitude", "longitude"), fill_value=-32767, zlib=form == "NETCDF4")
            packed.setncatts({"units": "m s**-1", "scale_factor": 0.002, "add_offset": 1.0})
            packed[:] = np.ones((48, 2, 3))
            packed[:, 1, 2] = share * speeds

with dataset("heights.nc", "NETCDF4", height=[40, 100]) as file:
    speed = file.createVariable("ws", "f4", ("time", "height"), chunksizes=(6, 2))
    speed.units = "knots"
    for start in (0, 24):  # The chunks from 18 to 24 are never written.
        rows = slice(start, start + (18 if start == 0 else 24))
        speed[rows] = np.outer(speeds[rows], [0.5, 3600 / 1852])
with zipfile.ZipFile("heights.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.write("heights.nc")

savemat("struct.mat", {"mast": {"time": 738229 + hours / 24, "wind_speed": speeds, "dir": 200 + hours}}, do_compression=True)
savemat("large.mat", {"wind": np.zeros(9_000_000)}, do_compression=True)

for name, heading, cells in (
    ("stamps.xlsx", ["Timestamp"], lambda time: [time]),
    ("mac.xlsx", ["Date", "Time"], lambda time: [time.date(), time.time()]),
):
    book = openpyxl.Workbook()
    if name == "mac.xlsx":
        book.epoch = CALENDAR_MAC_1904
    book.active.append(["An invented mast"])
    sheet = book.create_sheet("Data")
    sheet.append([])
    sheet.append(heading + ["Wind speed (km/h)"])
    for time, speed in zip(times, speeds):
        sheet.append(cells(time) + [3.6 * speed])
    book.save(name)
