"""Popular and stable matching under any matroid constraints, with a proof for every answer.

Make a `Market` from dictionaries, or `read` one from files or data frames, and `solve` it.
`popmatch.constraints` has the constraints beyond capacities, and `popmatch.matroids` the theory.
"""

from . import constraints, matroids
from ._errors import (
    AmbiguousError,
    CertificateError,
    Error,
    FileError,
    InfeasibleError,
    InputError,
    LimitError,
    MissingFileError,
    PopmatchWarning,
    Question,
    Remedy,
    ShortfallWarning,
    TimeLimitError,
    UnsupportedError,
)
from ._findings import Comparison, Explanation, Missed, Verdict
from ._market import Market, Result
from ._native import VERSION as _VERSION
from ._questions import Aim
from ._reading import Column, Inspection, ReadOptions, Table, inspect, read
from ._result import Change, Move

__version__: str = _VERSION

__all__ = [
    "Aim",
    "AmbiguousError",
    "CertificateError",
    "Change",
    "Column",
    "Comparison",
    "Error",
    "Explanation",
    "FileError",
    "InfeasibleError",
    "InputError",
    "Inspection",
    "LimitError",
    "Market",
    "Missed",
    "MissingFileError",
    "Move",
    "PopmatchWarning",
    "Question",
    "ReadOptions",
    "Remedy",
    "Result",
    "ShortfallWarning",
    "Table",
    "TimeLimitError",
    "UnsupportedError",
    "Verdict",
    "constraints",
    "inspect",
    "matroids",
    "read",
]

# Tracebacks then show the public names.
for _exported in map(globals().get, __all__):
    if isinstance(_exported, type) and issubclass(_exported, Exception):
        _exported.__module__ = __name__
