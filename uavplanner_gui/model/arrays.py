"""Array types, and equality for frozen records that hold arrays."""

from dataclasses import fields
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Position: TypeAlias = tuple[float, float]


def frozen(values: ArrayLike) -> Floats:
    """A read-only float array. One that is read-only already is shared, which keeps undo steps cheap."""
    if isinstance(values, np.ndarray) and values.dtype == np.float64 and not values.flags.writeable:
        return values
    array = np.array(values, dtype=np.float64, order="C")
    array.flags.writeable = False
    return array


def same_fields(first: Any, second: Any) -> bool:
    """`==` for two dataclasses, comparing arrays by value."""
    if type(first) is not type(second):
        return False
    pairs = ((getattr(first, field.name), getattr(second, field.name)) for field in fields(first))
    return all(a is b or (np.array_equal(a, b) if isinstance(a, np.ndarray) else a == b) for a, b in pairs)
