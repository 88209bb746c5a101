"""A data frame as a spreadsheet would show it."""

from typing import Any

import pandas
from pandas.api.types import is_integer_dtype, is_list_like, is_numeric_dtype

from ._errors import AmbiguousError, InputError
from ._values import is_gap, name_of

# What pandas calls an index that has become a column.
_OLD_INDEXES = ("index", "level_0", "Unnamed: 0")


def _text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    if is_list_like(cell, allow_sets=False):
        return "; ".join(map(_text, cell))
    return "" if is_gap(cell) else name_of(cell)


def _index_names_rows(frame: pandas.DataFrame, file: str) -> bool:
    if any(name is not None for name in frame.index.names) or not is_integer_dtype(frame.index):
        return True
    # Filtering or sorting upsets the default index. Where text could name the rows, it does.
    starts_with_text = len(frame.columns) > 0 and not is_numeric_dtype(frame.iloc[:, 0])
    if starts_with_text or frame.index.equals(pandas.RangeIndex(len(frame))):
        return False
    raise AmbiguousError(
        'its index may name the rows or only count them; use rename_axis("Name") if it names '
        "them, and reset_index(drop=True) if not",
        file=file,
    )


def _refuse_leftovers(frame: pandas.DataFrame, file: str) -> None:
    """Stops at what pandas has added, and a reader would take for data."""
    for heading, dtype in frame.dtypes.items():
        if heading in _OLD_INDEXES and is_integer_dtype(dtype):
            cause = "it may name the rows or only count them; rename it, or drop it"
            raise AmbiguousError(cause, file=file, place=f"column {heading!r}")
    if list(frame.index[-1:]) == list(frame.columns[-1:]) == ["All"]:
        raise InputError('"All" is a margin, and no agent; pivot without margins', file=file)


def rows_of(frame: pandas.DataFrame, file: str) -> list[list[str]]:
    """The headings and the rows, with the index first if it names them."""
    _refuse_leftovers(frame, file)
    levels = frame.index.nlevels if _index_names_rows(frame, file) else 0
    rows = []
    if levels or not frame.columns.equals(pandas.RangeIndex(len(frame.columns))):
        for level in range(frame.columns.nlevels):
            headings = [*frame.index.names[:levels], *frame.columns.get_level_values(level)]
            rows.append([_text(heading) for heading in headings])
    for label, cells in zip(frame.index, frame.itertuples(index=False, name=None), strict=True):
        labels = label if levels > 1 else [label][:levels]
        rows.append([_text(cell) for cell in (*labels, *cells)])
    return rows
