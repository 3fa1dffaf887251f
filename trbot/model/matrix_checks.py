"""Checks on an instance's tables of seconds, each naming the cell at fault."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from trbot.errors import InputError
from trbot.model.fields import LARGEST, require_number, require_whole

_MOST_CELLS_COPIED = 4_000_000  # a larger matrix may stay a view, such as `robot_back` of `robot_out`


def checked_matrix(values: ArrayLike, name: str, shape: tuple[int, int]) -> NDArray[np.float64]:
    """The values as an array of this shape. Each is a time, or infinite for no way through."""
    try:
        matrix = np.asarray(values, dtype=np.float64)
        matrix = matrix if matrix.size > _MOST_CELLS_COPIED else np.ascontiguousarray(matrix)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a {shape[0]} × {shape[1]} table of numbers.") from error
    if matrix.size == 0 and 0 in shape:
        return matrix.reshape(shape)
    if matrix.shape != shape:
        raise InputError(f"{name} must be {shape[0]} × {shape[1]}, not {' × '.join(map(str, matrix.shape))}.")
    sound = (matrix >= 0) & ((matrix <= LARGEST) | np.isinf(matrix))
    if not sound.all():
        row, column = np.argwhere(~sound)[0]
        require_number(float(matrix[row, column]), f"{name}[{row}][{column}]")
    return matrix


def checked_links(values: ArrayLike, name: str, counts: tuple[int, int]) -> NDArray[np.float64]:
    """The values as an array with rows of two indices and a time. Each index is below its entry of `counts`."""
    fault = InputError(f"{name} must be a list of rows, each with two indices and a time.")
    try:
        links = np.ascontiguousarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise fault from error
    if links.size == 0:
        return np.zeros((0, 3))
    if links.shape[1:] != (3,):
        raise fault
    sound = (links >= 0) & (links <= (counts[0] - 1, counts[1] - 1, LARGEST))
    sound[:, :2] &= links[:, :2] == np.floor(links[:, :2])
    if not sound.all():
        row, column = np.argwhere(~sound)[0]
        value, where = float(links[row, column]), f"{name}[{row}][{column}]"
        if column < 2:
            require_whole(int(value) if value.is_integer() else value, where, high=counts[column] - 1)
        require_number(value, where)
    return links
