"""From the keywords of `solve`, `verify` and `compare` to a request.

Which of them go together is the library's to say. Only Python's types are handled here.
"""

import math
import operator
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias, get_args

from . import _native
from ._errors import InputError, announce
from ._values import count, in_order, one_of

Rule: TypeAlias = Literal["popular", "stable", "largest", "best"]
Ties: TypeAlias = Literal["listed", "lottery", "refuse", "keep"]
Voters: TypeAlias = Literal["both", "left"]
Aim: TypeAlias = Literal[
    "size",
    "ranks",
    "right-ranks",
    "right_ranks",
    "greedy",
    "generous",
    "weights",
    "even-left",
    "even_left",
    "even-right",
    "even_right",
    "keep",
]
Aims: TypeAlias = Aim | str | Sequence[Aim]
Among: TypeAlias = Literal["all", "largest", "minimums", "best"]
Notion: TypeAlias = Literal[
    "popular",
    "super-popular",
    "defendable",
    "weakly-defendable",
    "weakly-popular",
    "stable",
    "lexicographic",
]


class TieRule(NamedTuple):
    """What to do with ties. It prints as the extension module takes it."""

    ties: str = "listed"
    seed: int = 0

    def __str__(self) -> str:
        return f"{self.ties} {self.seed}" if self.ties in ("lottery", "keep") else self.ties


LISTED = TieRule()


class Question(NamedTuple):
    """A request, in a form that can be pickled."""

    settings: list[tuple[str, str]]
    keep: _native.Input | None

    def request(self) -> _native.Request:
        return _native.Request(self.settings, self.keep)


def question(
    *,
    aims: Aims | None = None,
    levels: int | None = None,
    keep: _native.Input | None = None,
    fill: bool = False,
    time_limit: float | None = None,
    **words: str | None,
) -> Question:
    """The request that these keywords make. `words` are those whose value is one word."""
    settings = [(key, str(word)) for key, word in words.items() if word is not None]
    if aims is not None:
        listed = aims.split(",") if isinstance(aims, str) else in_order(aims, "aims")
        settings.append(("aims", ",".join(str(aim).strip().replace("_", "-") for aim in listed)))
    if levels is not None:
        settings.append(("levels", str(count(levels, "levels"))))
    if time_limit is not None and time_limit != math.inf:
        settings.append(("time-limit", str(float(time_limit))))
    if fill:
        settings.append(("fill", ""))
    return Question(settings, keep)


def tie_rule(
    asked: _native.Request, ties: Ties | None, seed: int | None, usual: TieRule
) -> TieRule:
    """The rule that the keywords give. `usual` supplies what they leave open."""
    if ties is None and seed is None and usual == LISTED and asked.ties(None, None)[0] == "listed":
        return usual
    if seed is not None and not 0 <= operator.index(seed) < 2**64:
        raise InputError("expected a whole number from 0 to 2**64 - 1", place="seed")
    way = usual.ties if ties is None else one_of(ties, get_args(Ties), "ties")
    number = usual.seed if seed is None else operator.index(seed)
    settled, _ = asked.ties(str(TieRule(way, number)), number)
    # Only what the caller wrote deserves a warning.
    written = None if ties is None and settled.split()[0] != way else str(TieRule(way, number))
    announce(asked.ties(written, None if seed is None else number)[1])
    return TieRule(settled.split()[0], number)
