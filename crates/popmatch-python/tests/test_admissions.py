"""Priorities, reserves, the efficient rules and odds, through the keywords."""

import io

import popmatch
import pytest

PUPILS = """Name,Choice 1,Choice 2,Grade,Income,Sibling
Ada,Oak,Elm,9,high,
Ben,Oak,Elm,8,high,
Cy,Oak,Elm,2,low,
Dev,Oak,Elm,1,high,Oak
"""


def district(**options):
    return popmatch.read(io.StringIO(PUPILS), capacity=2, grade_by="Grade", **options)


def at_oak(result):
    return {pupil for pupil, school in result if school == "Oak"}


def test_a_sibling_and_a_reserve_come_before_the_grades():
    market = district(priority="Sibling", reserve={"Income:low": "50%"}, by="Income")
    result = market.solve()
    assert at_oak(result) == {"Cy", "Dev"}
    assert market.verify(result, "stable").blocking == []
    by_grade = {"Ada": "Oak", "Dev": "Oak", "Ben": "Elm", "Cy": "Elm"}
    assert market.verify(by_grade, "stable").blocking == [("Cy", "Oak")]


def test_eadam_exchanges_seats_unless_a_priority_is_kept():
    tables = {
        "left": "Name,Choice 1,Choice 2\nAda,Oak,Elm\nBen,Elm,Oak\nCy,Oak,\n",
        "right": "School,Choice 1,Choice 2,Choice 3\nOak,Ben,Cy,Ada\nElm,Ada,Ben,\n",
    }

    def solve(rule, **options):
        files = {side: io.StringIO(text) for side, text in tables.items()}
        return at_oak(popmatch.read(**files, capacity=1, **options).solve(rule))

    assert (solve("stable"), solve("eadam"), solve("ttc")) == ({"Ben"}, {"Ada"}, {"Ada"})
    assert solve("eadam", no_waiver=io.StringIO("Cy\n")) == {"Ben"}


def test_equal_applicants_have_equal_odds():
    odds = popmatch.Market({1: ["a"], 2: ["a"], 3: ["a"]}).odds(draws=900)
    assert list(odds) == [1, 2, 3]
    for own in odds.values():
        assert own == pytest.approx({"a": 1 / 3, None: 2 / 3}, abs=0.06)


def test_odds_run_a_constraint_that_is_a_callable():
    market = popmatch.Market({1: ["a"], 2: ["a"]}, constraints={"a": lambda held: len(held) < 2})
    assert sum(own["a"] for own in market.odds(draws=50).values()) == pytest.approx(1)
