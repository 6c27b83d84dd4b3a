"""Writes the files beside it with VTK's own writers: pip install vtk numpy."""

from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOLegacy import vtkStructuredPointsWriter
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

x, y, z = np.indices((5, 4, 3))
LABELS = ((x + 2 * y * y + 5 * z) % 3).ravel(order="F")


def image(dtype, on_cells, name="label", active=True, extras=False):
    grid = vtkImageData()
    grid.SetDimensions(*((6, 5, 4) if on_cells else (5, 4, 3)))
    grid.SetSpacing(0.5, 1, 2)
    data = grid.GetCellData() if on_cells else grid.GetPointData()
    if extras:
        for extra, values in [("grey", LABELS * 0.3), ("velocity", np.ones((60, 3)))]:
            array = numpy_to_vtk(values, deep=True)
            array.SetName(extra)
            array.GetRange(-1)
            data.AddArray(array)
    array = numpy_to_vtk(LABELS.astype(dtype), deep=True)
    array.SetName(name)
    data.SetScalars(array) if active else data.AddArray(array)
    return grid


def write(writer, name, grid, *settings):
    writer.SetFileName(str(Path(__file__).with_name(name)))
    writer.SetInputData(grid)
    for method, *values in settings:
        getattr(writer, method)(*values)
    writer.Write()


def vti(name, grid, *settings):
    write(vtkXMLImageDataWriter(), f"{name}.vti", grid, *settings)


def vtk(name, grid, *settings):
    write(vtkStructuredPointsWriter(), f"{name}.vtk", grid, *settings)


PLAIN = ["SetCompressorTypeToNone"]
RAW = ["EncodeAppendedDataOff"]
INLINE = ["SetDataModeToBinary"]
BINARY = ["SetFileTypeToBinary"]

vti("default", image("u1", True, "ImageScalars"))
vti("text-points", image("f4", False), ["SetDataModeToAscii"])
vti("inline", image("i2", True, extras=True), INLINE, PLAIN)
vti("inline-zlib-blocks", image("i8", True), INLINE, ["SetBlockSize", 128], ["SetHeaderTypeToUInt64"])
vti("appended", image("u2", False, "MaterialId", extras=True), PLAIN)
vti("raw-big-endian", image("i4", True, extras=True), RAW, PLAIN, ["SetByteOrderToBigEndian"])
vti("raw-zlib", image("f8", True, extras=True), RAW, ["SetHeaderTypeToUInt64"])
vti("pieces", image("u1", True), ["SetNumberOfPieces", 3])
vti("refused-lz4", image("u1", True), ["SetCompressorTypeToLZ4"])
vti("refused-unnamed", image("u1", True, "scan", extras=True))
vtk("text-colours", image("u1", True))
vtk("text-points", image("i4", False, "scan"))
vtk("text-field", image("f8", True, active=False, extras=True))
vtk("binary-colours", image("u1", False), BINARY)
vtk("binary-field", image("i8", True, "phase", active=False, extras=True), BINARY)
vtk("binary-scalars", image("u2", True, extras=True), BINARY)
