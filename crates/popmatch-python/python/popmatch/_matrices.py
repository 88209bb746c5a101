"""From arrays, sparse matrices and frames to buffers. None of their packages is imported first."""

import math
import re
import string
from array import array
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _native
from ._dictionaries import as_capacities, by_name
from ._errors import AmbiguousError, InputError, LimitError, MeaningError
from ._files import is_frame
from ._naming import Naming
from ._values import Key, in_order, is_gap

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
    elif is_frame(given):
        found = _of_frame(given, argument, like)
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
    """The stored entries are the pairs, even those that are 0."""
    if given.format not in ("csr", "csc", "coo"):
        cause = f"the format {given.format} cannot tell a 0 from a missing pair; build it as COO, "
        raise MeaningError(f"{cause}or use tocsr() and eliminate_zeros()", place=argument)
    labels, rows = _numbered(given.shape, argument), given.tocsr()
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    starts, columns = rows.indptr.astype("=u8").tobytes(), rows.indices.astype("=u4").tobytes()
    return Matrix(labels, *_floats(rows.data, argument), starts=starts, columns=columns)


def _of_frame(frame: Any, argument: str, like: Matrix | None) -> Matrix:
    # This is the first use of narwhals.
    from . import _frames

    if _frames.is_pandas(frame):
        rows, headings = frame.index.tolist(), frame.columns.tolist()
        columns = [_pandas_column(name, column, argument) for name, column in frame.items()]
        is_numbered = frame.index.name is None and rows == list(range(len(rows)))
        # With an index at hand, the labels are seldom left in a column.
        may_have_ids = is_numbered and (frame.columns.name is not None or _starts_oddly(columns))
    else:
        frame = _frames.without_index(frame)
        columns = [_narwhals_column(column) for column in frame.iter_columns()]
        rows, may_have_ids = list(range(len(frame))), True
        if columns and columns[0].kind not in "iuf":
            rows, may_have_ids = frame[columns.pop(0).heading].to_list(), False
        headings = [column.heading for column in columns]
    _frames.refuse_leftovers(rows, headings, argument, margins=["All", "Total"])
    if may_have_ids:
        _refuse_ids(columns, argument)
    row_order = list(range(len(rows)))
    if like and like.has_labels and list(map(set, (rows, headings))) == list(map(set, like.labels)):
        row_at, column_of = dict(zip(rows, row_order, strict=True)), {c.heading: c for c in columns}
        if (len(row_at), len(column_of)) == (len(rows), len(columns)):
            rows, headings = like.labels
            row_order, columns = [row_at[one] for one in rows], [column_of[one] for one in headings]
    values = _cells(columns, row_order, argument)
    is_whole = all(column.kind != "f" for column in columns)
    return Matrix((rows, headings), values, is_whole, has_labels=True)


@dataclass
class _Column:
    """One column of a frame. `kind` is NumPy's letter for its type."""

    heading: Key
    kind: str
    floats: Callable[[], Any]
    native: Any


def _pandas_column(heading: Key, column: Any, argument: str) -> _Column:
    gap = getattr(column.dtype, "fill_value", None)
    if not is_gap(gap):
        cause = (
            f"the gaps of the sparse column {heading!r} hold {gap}, which may be a value or no pair"
        )
        raise MeaningError(f"{cause}; use sparse.to_dense(), or sparse.to_coo()", place=argument)
    return _Column(
        heading, column.dtype.kind, lambda: column.to_numpy("float64", na_value=math.nan), column
    )


def _narwhals_column(column: Any) -> _Column:
    kind = "i" if column.dtype.is_integer() else "f" if column.dtype.is_float() else "O"
    return _Column(column.name, kind, lambda: column.to_numpy().astype("float64"), column)


def _starts_oddly(columns: list[_Column]) -> bool:
    """Whether the first column is called an id, or is the only one of integers."""
    words = re.findall("[a-z]+", str(columns[0].heading).lower()) if columns else []
    return "id" in words or all(column.kind == "f" for column in columns[1:])


def _refuse_ids(columns: list[_Column], argument: str) -> None:
    """A first column of distinct integers may label the rows, unless it is headed like the next."""
    if len(columns) < 2 or columns[0].kind not in "iu":
        return
    first, second = (str(column.heading).rstrip(string.digits) for column in columns[:2])
    cells = columns[0].floats().tolist()
    if first != second and len(set(cells)) == len(cells) and not any(map(math.isnan, cells)):
        raise AmbiguousError(
            f"the column {columns[0].heading!r} may label the rows; if so, make it the index, or "
            "text where there is none; if not, make it floats",
            place=argument,
        )


def _cells(columns: list[_Column], row_order: list[int], argument: str) -> bytes:
    # Every library of frames gives its numbers as NumPy's.
    import numpy

    cells = numpy.empty((len(row_order), len(columns)), order="F")
    for at, column in enumerate(columns):
        if column.kind not in "iuf":
            cause = f"the column {column.heading!r} holds no plain numbers"
            raise MeaningError(f"{cause}; make it the labels, or drop it", place=argument)
        cells[:, at] = column.floats()
        if column.kind != "f" and (abs(cells[:, at]) >= _EXACT).any():
            _require_exact(int(column.native.min()), int(column.native.max()), argument)
    return cells[row_order].tobytes()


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
