"""From arrays, sparse matrices and frames to buffers. None of their packages is imported first."""

import math
from array import array
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _native
from ._dictionaries import as_capacities, by_name
from ._errors import InputError, LimitError, MeaningError
from ._naming import Naming
from ._values import Key, in_order

# Whole numbers up to this are floats too.
_EXACT = 2**53


@dataclass
class Matrix:
    """Its cells row by row as floats, or only those at `columns`, with `starts` for the rows."""

    labels: tuple[list[Key], list[Key]]
    values: bytes
    is_whole: bool
    has_labels: bool = False
    starts: bytes | None = None
    columns: bytes | None = None


@dataclass
class MatrixDraft:
    """All that `Market.from_matrix` was told. An agent is a name, a minimum and a capacity."""

    agents: tuple[list[tuple[str, int, int | None]], list[tuple[str, int, int | None]]]
    matrices: tuple[Matrix, Matrix | None]
    are_costs: tuple[bool, bool]

    def build(self) -> _native.Description:
        return _native.from_matrix(self.agents, *self.matrices, self.are_costs)


def matrix(given: Any, argument: str, like: Matrix | None = None) -> Matrix:
    """Any kind of matrix. With `like`, it must have that one's shape and any labels."""
    if hasattr(given, "tocsr"):
        found = _of_sparse(given, argument)
    elif hasattr(given, "itertuples"):
        found = _of_pandas(given, argument, like)
    elif hasattr(given, "get_columns"):
        found = _of_polars(given, argument)
    elif hasattr(given, "dtype") and given.dtype.kind != "O":
        found = _of_array(given, argument)
    else:
        found = _of_rows(given, argument)
    if like is not None:
        shapes = [tuple(map(len, one.labels)) for one in (found, like)]
        if shapes[0] != shapes[1]:
            cause = f"its shape is {shapes[0]}, and must be the applicants', {shapes[1]}"
            raise InputError(cause, place=argument)
        if found.has_labels and like.has_labels and found.labels != like.labels:
            raise InputError("its labels are not those of the applicants'", place=argument)
    return found


def _numbered(shape: tuple[int, ...], argument: str) -> tuple[list[Key], list[Key]]:
    if len(shape) != 2:
        raise MeaningError(
            f"expected rows and columns, and found the shape {shape}", place=argument
        )
    return list(range(shape[0])), list(range(shape[1]))


def _require_exact(least: int, most: int, argument: str) -> None:
    if max(-least, most) > _EXACT:
        raise LimitError("whole numbers beyond 2**53 would not stay exact", place=argument)


def _floats(values: Any, argument: str) -> tuple[bytes, bool]:
    """A NumPy array's cells, and whether they are whole by their type."""
    if values.dtype.kind not in "iuf":
        cause = f"expected numbers, and found {values.dtype}; NaN rules a pair out"
        raise MeaningError(cause, place=argument)
    is_whole = values.dtype.kind != "f"
    if is_whole and values.size:
        _require_exact(int(values.min()), int(values.max()), argument)
    floats = values.astype("=f8", copy=False)
    return (floats.filled(math.nan) if hasattr(floats, "mask") else floats).tobytes(), is_whole


def _of_array(given: Any, argument: str) -> Matrix:
    return Matrix(_numbered(given.shape, argument), *_floats(given, argument))


def _of_sparse(given: Any, argument: str) -> Matrix:
    labels, rows = _numbered(given.shape, argument), given.tocsr()
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    starts, columns = rows.indptr.astype("=u8").tobytes(), rows.indices.astype("=u4").tobytes()
    return Matrix(labels, *_floats(rows.data, argument), starts=starts, columns=columns)


def _refuse_text(headings: list[Any], argument: str) -> None:
    if headings:
        cause = f"the column {headings[0]!r} holds no plain numbers; make it the labels, or drop it"
        raise MeaningError(cause, place=argument)


def _of_pandas(frame: Any, argument: str, like: Matrix | None) -> Matrix:
    _refuse_text([name for name, kind in frame.dtypes.items() if kind.kind not in "iuf"], argument)
    labels = (frame.index.tolist(), frame.columns.tolist())
    if like and like.has_labels and list(map(set, labels)) == list(map(set, like.labels)):
        frame, labels = frame.loc[like.labels[0], like.labels[1]], like.labels
    whole = frame.select_dtypes("integer")
    if whole.size:
        _require_exact(int(whole.min().fillna(0).min()), int(whole.max().fillna(0).max()), argument)
    values = frame.to_numpy(dtype="float64", na_value=math.nan).tobytes()
    return Matrix(labels, values, whole.shape == frame.shape, has_labels=True)


def _of_polars(frame: Any, argument: str) -> Matrix:
    """It has no index, so a first column that holds no numbers labels the rows."""
    columns = frame.get_columns()
    rows = list(range(frame.height))
    if columns and not columns[0].dtype.is_numeric():
        rows, frame = columns.pop(0).to_list(), frame.drop(frame.columns[0])
    whole = [one for one in columns if one.dtype.is_integer()]
    _refuse_text(
        [one.name for one in columns if not (one.dtype.is_integer() or one.dtype.is_float())],
        argument,
    )
    for one in whole:
        _require_exact(one.min() or 0, one.max() or 0, argument)
    values = frame.to_numpy().astype("=f8").tobytes()
    return Matrix((rows, frame.columns), values, len(whole) == len(columns), has_labels=True)


def _of_rows(given: Any, argument: str) -> Matrix:
    rows = [in_order(row, f"a row of {argument}") for row in in_order(given, argument)]
    values, is_whole = array("d"), True
    for at, row in enumerate(rows):
        kinds, place = set(map(type, row)), f"{argument}[{at}]"
        if len(row) != len(rows[0]):
            raise InputError(
                f"it has {len(row)} cells, and the first row {len(rows[0])}", place=place
            )
        if kinds & {Decimal, Fraction, str, bool}:
            cause = (
                "expected integers, floats or None; for exact fractions, use Market(weights=...)"
            )
            raise MeaningError(cause, place=place)
        is_whole &= kinds <= {int, type(None)}
        if int in kinds:
            whole = row if kinds == {int} else [cell for cell in row if type(cell) is int]
            _require_exact(min(whole), max(whole), place)
        values.extend(
            [math.nan if cell is None else cell for cell in row] if type(None) in kinds else row
        )
    return Matrix(
        _numbered((len(rows), len(rows[0]) if rows else 0), argument), values.tobytes(), is_whole
    )


def limits(names: list[str], given: Any, argument: str, naming: Naming) -> dict[str, int | None]:
    """One number for all, a dictionary by label, or a number for each in turn."""
    if hasattr(given, "__len__") and not isinstance(given, Mapping) and not hasattr(given, "items"):
        numbers = in_order(given, argument)
        if len(numbers) != len(names):
            raise InputError(
                f"expected {len(names)} numbers, and found {len(numbers)}", place=argument
            )
        return as_capacities(dict(zip(names, numbers, strict=True)), argument)
    return as_capacities(by_name(names, given, argument, naming), argument)
