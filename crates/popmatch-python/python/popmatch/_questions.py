"""From the keywords of `solve`, `verify` and `compare` to what the extension module is asked."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from ._errors import InputError, warn
from ._values import count, one_of

Rule: TypeAlias = Literal["popular", "stable", "largest", "best"]
Ties: TypeAlias = Literal["listed", "lottery", "refuse", "keep"]
Voters: TypeAlias = Literal["both", "left"]
Aims: TypeAlias = str | Sequence[str]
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


@dataclass(frozen=True)
class TieRule:
    """What to do with ties. It prints as the extension module takes it."""

    ties: str = "listed"
    seed: int = 0

    def __str__(self) -> str:
        return f"{self.ties} {self.seed}" if self.ties in ("lottery", "keep") else self.ties


def left_votes_alone(voters: Voters) -> bool:
    return one_of(voters, get_args(Voters), "voters") == "left"


def tie_rule(ties: Ties | None, seed: int | None, voters: Voters, usual: TieRule) -> TieRule:
    """The rule that the keywords give. `usual` supplies what they leave open."""
    way = usual.ties if ties is None else one_of(ties, get_args(Ties), "ties")
    if left_votes_alone(voters) and way != "refuse":
        if ties not in (None, "keep"):
            warn('voters="left" counts by the lists as written, so their ties are kept')
        way = "keep"
    if seed is None:
        return TieRule(way, usual.seed)
    if not 0 <= operator.index(seed) < 2**64:
        raise InputError("expected a whole number from 0 to 2**64 - 1", place="seed")
    if way not in ("lottery", "keep"):
        warn('seed has no effect without ties="lottery" or ties="keep"')
    return TieRule(way, operator.index(seed))


def aim_list(aims: Aims | None, keeps: bool) -> list[str]:
    """The aims in order. The aim "keep" and the argument `keep` need each other."""
    if aims is None:
        return ["size", "keep", "ranks"] if keeps else ["size", "ranks"]
    given = aims.split(",") if isinstance(aims, str) else aims
    listed = [str(aim).strip().replace("_", "-") for aim in given]
    if ("keep" in listed) != keeps:
        raise InputError('the aim "keep" and the argument `keep` need each other', place="aims")
    return listed


def rule_name(
    rule: Rule | None, aims: Aims | None, levels: int | None, keeps: bool, voters: Voters
) -> str:
    """The rule with its aims or levels, as the extension module parses it."""
    name = one_of("popular" if rule is None else rule, get_args(Rule), "rule")
    if name != "best" and (aims is not None or keeps):
        raise InputError('it needs rule="best"', place="keep" if aims is None else "aims")
    if levels is not None:
        if rule is not None or not 1 <= count(levels, "levels") <= 2**30:
            raise InputError("it is from 1 to 2**30, and stands in place of a rule", place="levels")
        name = f"levels {count(levels, 'levels')}"
    if left_votes_alone(voters):
        if name != "popular":
            raise InputError('voters="left" goes with the rule "popular"', place="voters")
        return "one-sided"
    return f"best {','.join(aim_list(aims, keeps))}" if name == "best" else name


@dataclass(frozen=True)
class Question:
    """What `verify` is to decide. Without a notion, a certificate speaks for itself."""

    notion: str | None
    among: str | None
    aims: str
    time_limit: float | None


def notion_name(notion: Notion | None, among: Among | None, voters: Voters) -> str | None:
    """The notion, or None if the keywords ask for none in particular."""
    name = None if notion is None else one_of(notion, get_args(Notion), "notion")
    if left_votes_alone(voters):
        if among is not None or name not in (None, "popular"):
            cause = 'voters="left" decides the notion "popular", among all matchings'
            raise InputError(cause, place="voters")
        return "one-sided"
    if among is None:
        return name
    one_of(among, get_args(Among), "among")
    if name in ("stable", "lexicographic"):
        raise InputError("it applies to the notions of popularity alone", place="among")
    return name or "popular"
