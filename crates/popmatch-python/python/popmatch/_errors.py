"""Exceptions, warnings and log messages."""

import logging
import os
import sys
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from types import FrameType
from typing import Any

_logger = logging.getLogger("popmatch")


@dataclass(frozen=True)
class Remedy:
    """One way to settle an error: the `case` in which it is right, and the `options` to pass.

    They are keywords of `read`, or of `solve` if they name a rule. `preview` says what they give.
    """

    case: str
    options: dict[str, Any]
    preview: str = field(default="", compare=False)

    def __str__(self) -> str:
        keywords = ", ".join(f"{name}={value!r}" for name, value in self.options.items())
        return f"{self.case}: {keywords}\n    {self.preview}".rstrip()


@dataclass(frozen=True)
class Question:
    """What an error asks about a table.

    Its `kind` is "headings", "names", "preferences", "meaning" or "oddity". An answer that is not
    among the remedies states the rows or the columns of the `table`, or gives the `words` numbers.
    """

    kind: str
    table: str | None = None
    words: tuple[str, ...] = ()


class Error(Exception):
    """The base of popmatch's exceptions.

    Attributes:
        file: The file at fault, with the sheet for a workbook, or None.
        place: The line, the cell, the agent or the argument at fault, or None.
        cause: What is wrong, without the file and the place.
        question: What it asks about a table, or None.
        remedies: The likely answers, or the other ways to settle it.
    """

    def __init__(
        self,
        cause: str,
        *,
        file: str | None = None,
        place: str | None = None,
        question: Question | None = None,
        remedies: Sequence[Remedy] = (),
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.place = place
        self.question = question
        self.remedies = tuple(remedies)

    def __str__(self) -> str:
        line = ": ".join(part for part in (self.file, self.place, self.cause) if part)
        return "\n  ".join([line, *map(str, self.remedies)])


class InputError(Error, ValueError):
    """The input is malformed, or contradicts itself."""


class AmbiguousError(InputError):
    """The input can be read in more than one way, and an argument must settle which."""


class MeaningError(InputError, TypeError):
    """A value has no order, or no clear meaning. Callers catch it as either of its bases."""


class LimitError(InputError):
    """The input is larger than popmatch reads."""


class UnsupportedError(Error, ValueError):
    """The format or the rule cannot express what the market holds."""


class InfeasibleError(Error):
    """The pairs are no matching of this market, or no matching meets the rule."""


class CertificateError(Error):
    """A certificate proves nothing about this market."""


class TimeLimitError(Error, TimeoutError):
    """The time limit ended first."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """A file or its folder does not exist."""


class PopmatchWarning(UserWarning):
    """Something was dropped or guessed, so that the input deserves a second look."""


class ShortfallWarning(PopmatchWarning):
    """The result misses some minimums."""


def as_options(settings: Iterable[tuple[str, str]]) -> dict[str, Any]:
    """The keyword arguments that give these settings. A key with several values gets a list."""
    values: dict[str, list[str]] = {}
    for key, value in settings:
        values.setdefault(key.replace("-", "_"), []).append(value)
    return {name: given[0] if len(given) == 1 else given for name, given in values.items()}


def from_native(
    kind: str,
    cause: str,
    *,
    file: str | None = None,
    place: str | None = None,
    remedies: Iterable[tuple[str, list[tuple[str, str]], str]] = (),
    question: tuple[str, str | None, list[str]] | None = None,
    errno: int | None = None,
) -> Error:
    """The exception for an error of the extension module, which names its class."""
    offered = [Remedy(case, as_options(settings), gives) for case, settings, gives in remedies]
    asked = None if question is None else Question(question[0], question[1], tuple(question[2]))
    error: Error = globals()[kind](cause, file=file, place=place, question=asked, remedies=offered)
    if isinstance(error, OSError):
        error.errno, error.strerror, error.filename = errno, cause, file
    return error


def warn(text: str, category: type[PopmatchWarning] = PopmatchWarning) -> None:
    """Warns at the line that called into the package."""
    package = os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, category, stacklevel=level)


def is_logging() -> bool:
    """Whether anyone reads the notes, so that one which takes work is worth making."""
    return _logger.isEnabledFor(logging.INFO)


def announce(notes: Iterable[tuple[bool, str]]) -> None:
    """Sends each warning to `warnings`, and each other note to the logger."""
    for is_warning, text in notes:
        if is_warning:
            warn(text)
        else:
            _logger.info("%s", text)


def advise(notes: Iterable[tuple[bool, str]]) -> None:
    """Logs remarks on an answer. They are no `warnings`, which a program may turn into errors."""
    for is_warning, text in notes:
        _logger.log(logging.WARNING if is_warning else logging.INFO, "%s", text)
