"""An instance's matrices and links, to and from the lists that its file holds."""

from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from trbot.errors import InputError
from trbot.model.fields import require_list, require_number, shown
from trbot.model.instance import Matrix


def links_from_lists(rows: object, name: str) -> Matrix:
    """A file's list of links as an array of three columns. An absent list is empty."""
    listed = require_list([] if rows is None else rows, name)
    return matrix_from_lists(listed, name, (len(listed), 3))


def links_to_lists(links: Matrix) -> list[list[float]]:
    """Links as a file holds them: two whole indices and a time."""
    return [[int(origin), int(target), time] for origin, target, time in links.tolist()]


def matrix_from_lists(rows: object, name: str, shape: tuple[int, int], *, short_rows: bool = False) -> Matrix:
    """A file's rows as an array of this shape, with infinity for null. An `InputError` names the cell at fault.

    With `short_rows`, a row may leave out the nulls at its end.
    """
    if 0 in shape and not rows:
        return np.zeros(shape)
    if not isinstance(rows, list) or len(rows) != shape[0]:
        found = f"{len(rows)} rows" if isinstance(rows, list) else shown(rows)
        raise InputError(f"{name} must be a list of {shape[0]} rows, not {found}.")
    matrix = np.full(shape, np.inf)
    for index, row in enumerate(rows):
        if not isinstance(row, list) or not (0 if short_rows else shape[1]) <= len(row) <= shape[1]:
            found = str(len(row)) if isinstance(row, list) else shown(row)
            raise InputError(f"{name}[{index}] must be a list of {shape[1]} times, not {found}.")
        if not _filled(matrix[index, : len(row)], row):
            for column, entry in enumerate(row):
                require_number(0 if entry is None else entry, f"{name}[{index}][{column}]")
            matrix[index, : len(row)] = row
    matrix[np.isnan(matrix)] = np.inf
    return matrix


def _filled(target: Matrix, row: list[Any]) -> bool:
    """Copy a row of plain finite numbers and nulls at speed; false if it holds anything else."""
    if not set(map(type, row)) <= {int, float, type(None)}:
        return False
    try:
        target[:] = row
    except OverflowError:
        return False
    return int(np.isfinite(target).sum()) + row.count(None) == len(row)


def matrix_to_lists(matrix: Matrix) -> list[list[float | None]]:
    """A matrix as a file holds it, with null for infinity."""
    cells = matrix.astype(object)
    cells[np.isinf(matrix)] = None
    return cells.tolist()  # type: ignore[no-any-return]


def matrix_json(matrix: Matrix, *, short_rows: bool = False) -> bytes:
    """A matrix as JSON, made a row at a time. With `short_rows`, each row ends at its last time."""
    lengths = row_lengths(matrix).tolist() if short_rows else [matrix.shape[1]] * len(matrix)
    rows = (msgspec.json.encode(row[:length].tolist()) for row, length in zip(matrix, lengths, strict=True))
    return b"[%b]" % b",".join(rows)  # msgspec writes infinity as null


def row_lengths(matrix: Matrix) -> NDArray[np.intp]:
    """For each row, the number of its cells up to the last one that has a way through."""
    finite = np.isfinite(matrix)
    return np.where(finite.any(axis=1), matrix.shape[1] - finite[:, ::-1].argmax(axis=1), 0)
