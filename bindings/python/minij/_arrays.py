"""The conversions that are easier said in Python. Only a value that needs them imports NumPy."""

import array
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The mark tells a table of boxed numbers from a table of extended ones on its way back to J.
_MARK = "minij.boxes"
_BOXES = np.dtype(object, metadata={_MARK: True})


def objects(items: list[object], shape: Sequence[int], is_boxed: bool) -> NDArray[Any]:
    """An array of exactly these items, whether or not they are sequences themselves."""
    result = np.empty(len(items), _BOXES if is_boxed else object)
    result[:] = np.fromiter(items, object, len(items))
    return result.reshape(shape)


def holds_boxes(values: NDArray[Any]) -> bool:
    return _MARK in (values.dtype.metadata or {})


def simpler(value: object) -> object:
    """The same value in a type that is nearer to those that J reads directly."""
    if type(value) is np.ndarray:
        return _in_plainer_dtype(value)
    if isinstance(value, range):
        return list(value)
    if isinstance(value, bytearray):
        return bytes(value)
    if isinstance(value, np.ma.MaskedArray) and value.count() < value.size:
        raise ValueError("J has no masked values; fill them first")
    if hasattr(value, "__array__") or isinstance(value, array.array | memoryview):
        return np.asarray(value)
    raise TypeError(f"J has no type for a value of type {type(value).__name__}")


def _in_plainer_dtype(values: NDArray[Any]) -> NDArray[Any]:
    kind = values.dtype.kind
    if kind == "u":
        if values.max(initial=0) >> np.uint64(63):
            return values.astype(object)
        return values.view(values.dtype.str.replace("u", "i"))
    if kind in "fc":
        with np.errstate(all="ignore"):
            narrow = values.astype(float if kind == "f" else complex)
        for part in np.real, np.imag:
            if not np.array_equal(part(narrow), part(values), equal_nan=True):
                raise ValueError(
                    f"J's floats have 64 bits, and would round these {values.dtype} values"
                )
        return narrow
    if kind in "SUT":
        return objects(values.ravel().tolist(), values.shape, is_boxed=True)
    raise TypeError(f"J has no type for the dtype {values.dtype}")
