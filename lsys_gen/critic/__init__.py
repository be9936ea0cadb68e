"""A second opinion on a drawing, from an image model that is far too slow to see every candidate."""

import zlib
from functools import cache
from importlib.resources import files

FITTED = files(__name__) / "appeal.npz"


@cache
def version() -> int:
    """A number for the fit in the package. Reviews by different fits cannot be compared."""
    return zlib.crc32(FITTED.read_bytes())
