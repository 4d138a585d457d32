"""NumPy structured types, which let kernels read a search's flat data by field name."""

from typing import Any

import numpy as np

Record = Any  # Numba gives records attributes, which NumPy's types cannot describe


def record(whole: str, real: str = "") -> np.dtype[np.void]:
    """A structured type with integer fields `whole` and float fields `real`, named between spaces.

    Every field is 64 bits wide, so that no kernel is compiled again for a narrower one.
    """
    fields = [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()]
    return np.dtype(fields, align=True)
