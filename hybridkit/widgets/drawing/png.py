"""A PNG writer for plots. Pillow tries several filters on every row, which takes longer than compressing it."""

import struct
import zlib

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_UP = 2  # The filter that subtracts the row above, which leaves a plot mostly zeros.
_RGBA = 6
_INCHES_IN_A_METRE = 1 / 0.0254


def as_png(canvas: FigureCanvasAgg) -> bytes:
    """What has been drawn on the canvas."""
    pixels = np.asarray(canvas.buffer_rgba())
    height, width, _ = pixels.shape
    rows, filtered = pixels.reshape(height, -1), np.empty((height, 1 + 4 * width), np.uint8)
    filtered[:, 0], filtered[0, 1:] = _UP, rows[0]
    np.subtract(rows[1:], rows[:-1], out=filtered[1:, 1:])
    density = round(canvas.figure.dpi * _INCHES_IN_A_METRE)
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", width, height, 8, _RGBA, 0, 0, 0),
        b"pHYs": struct.pack(">IIB", density, density, 1),
        b"IDAT": zlib.compress(filtered.data, 2),
        b"IEND": b"",
    }
    return _SIGNATURE + b"".join(_chunk(kind, content) for kind, content in chunks.items())


def _chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))
