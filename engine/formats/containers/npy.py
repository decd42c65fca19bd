"""numpy's .npy arrays."""

import io
import math
import tokenize

import numpy as np

from engine.errors import InputError
from engine.formats.sheet import Sheet, check_cells
from engine.problem.limits import check_size


def is_npy(data: bytes) -> bool:
    return data.startswith(b"\x93NUMPY")


def npy_sheet(data: bytes) -> Sheet:
    file = io.BytesIO(data)
    try:
        major, _ = np.lib.format.read_magic(file)
        read_header = (
            np.lib.format.read_array_header_1_0
            if major == 1
            else np.lib.format.read_array_header_2_0
        )
        shape, _, dtype = read_header(file)
    except (ValueError, SyntaxError, TypeError, tokenize.TokenError) as error:
        raise InputError(f"The .npy header is damaged: {error}.") from None
    if len(shape) != 2 or dtype.kind not in "iuf" or min(shape) < 1:
        raise InputError(f"The array must be a table of numbers, not {dtype} of shape {shape}.")
    check_size(shape[0] if shape[1] != 3 else 1)  # Three columns may be a long list of edges.
    check_cells(*shape)
    if len(data) - file.tell() < math.prod(shape) * dtype.itemsize:
        raise InputError("The array is cut short.")
    array = np.load(io.BytesIO(data), allow_pickle=False)
    # A float32 widened directly would turn 0.1 into 0.10000000149.
    values = (array.astype(str) if dtype == np.float32 else array).astype(np.float64)
    return Sheet(
        np.where(np.isnan(values), np.inf, values).tolist(), range(1, len(array) + 1), "Row"
    )
