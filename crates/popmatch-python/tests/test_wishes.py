"""Places that close, groups, limits that cross, and periods."""

import pandas
import popmatch
import pytest
from popmatch.constraints import Group

LISTS = {"Ada": ["Kiln", "Loom"], "Ben": ["Loom", "Kiln"], "Cy": ["Kiln"], "Dev": ["Loom", "Kiln"]}


def test_a_form_with_minimums_and_friends_becomes_a_checked_workbook():
    rows = [[name, *choices, None][:3] for name, choices in LISTS.items()]
    form = pandas.DataFrame(rows, columns=["Name", "Choice 1", "Choice 2"])
    projects = pandas.DataFrame({"Project": ["Kiln", "Loom"], "Seats": 4, "Minimum": 2})
    friends = [["Ada", "Ben"]]
    market = popmatch.read(
        left=form, capacities=projects, close_below_minimum=True, together=friends
    )
    result = market.solve("best")
    assert result.by_right["Kiln"] == list(LISTS)
    assert (result.closed, result.optimality) == (["Loom"], "solver")
    result.write("allocation.xlsx")
    assert market.verify("allocation.xlsx", rule="best", certificate=result.certificate)
    assert not market.verify([("Ada", "Kiln"), ("Cy", "Kiln")], rule="best")

    same = popmatch.Market(
        LISTS, capacities=4, minimums=2, close_below_minimum=True, together=friends
    )
    assert same.solve("best").pairs == result.pairs
    with pytest.raises(popmatch.Error, match="need not exist"):
        same.solve("stable")
    with pytest.raises(popmatch.InputError, match="Zed"):
        popmatch.read(left=form, capacities=projects, apart=[["Ada", "Zed"]])


def test_limits_may_cross():
    limits = {"Kiln": [Group([1, 2], 1), Group([2, 3], 1)]}
    market = popmatch.Market({n: ["Kiln"] for n in (2, 1, 3)}, capacities=3, limits=limits)
    assert market.solve("best").by_right == {"Kiln": [1, 3]}


def test_periods_give_a_timetable():
    result = popmatch.Market(LISTS, capacities=2, periods=["Mon", "Tue"]).solve("popular")
    assert sorted(result.timetable["Mon"] + result.timetable["Tue"]) == sorted(result.pairs)
    assert len(result.pairs) == 7
    for pairs in result.timetable.values():
        assert len({name for name, _ in pairs}) == len(pairs)
    assert set(result.to_frame()["period"]) == {"Mon", "Tue"}
