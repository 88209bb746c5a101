"""Keys, pickles, callables and threads: what any Python object is expected to do."""

import collections
import copy
import multiprocessing
import pathlib
import pickle
import threading

import pandas
import popmatch
import pytest
from matching.games import HospitalResident
from popmatch import Market, matroids
from popmatch.constraints import Group, Laminar

Room = collections.namedtuple("Room", "floor number")
LISTS = {"Ada": ["Kiln"], "Ben": ["Kiln"], "Cy": ["Kiln", "Loom"]}


class Alike:
    def __str__(self):
        return "a room"


def not_both(chosen):
    return not {"Ada", "Ben"} <= chosen


@pytest.mark.parametrize("places", [(1, "1"), (Alike(), Alike()), (Room(1, 2), Room(2, 1))])
def test_keys_are_told_apart_by_equality(places):
    one, other = places
    left = {"Ada": [one], "Ben": [other], "Cy": [other]}
    for market in (Market(left), Market(left, {one: ["Ada"], other: ["Ben", "Cy"]})):
        result = market.solve(ties="listed")
        assert result.pairs == [("Ada", one), ("Ben", other)]
        assert market.verify(dict(result.pairs))
        assert market.without(one).solve(ties="listed").pairs == [("Ben", other)]
    limited = Market({"Ada": list(places)}, left_constraints={"Ada": Laminar([Group([one], 0)])})
    assert limited.solve().pairs == [("Ada", other)]


def test_what_has_no_order_or_no_clear_meaning_is_a_type_error(labs):
    scores = pandas.DataFrame({"Kiln": [1, 2], "Loom": [2, 1]}, index=["Ada", "Ben"])
    with pytest.raises(TypeError, match="from_matrix"):
        Market(dict(scores.iterrows()))
    with pytest.raises(TypeError, match="aims: expected a list"):
        labs.solve("best", aims={"size", "ranks"})
    choices = pandas.DataFrame({"first": ["Kiln"], "second": ["Loom"]}, index=["Ada"])
    assert Market(dict(choices.iterrows())).solve().pairs == [("Ada", "Kiln")]


def markets():
    form = pathlib.Path("form.csv")
    form.write_text("Name,Mail,Choice 1\nAda,a@example.org,Kiln\nBen,b@example.org,Kiln\n")
    read = popmatch.read(left=form, capacity=1)
    form.unlink()
    yield read.without("Ada")
    yield Market(LISTS, constraints={"Kiln": not_both})
    yield Market({1: [10], 2: [10]}, supervisors={10: 7, 11: 7}).forbid([(1, 10)])
    yield Market(LISTS, capacities=2, minimums=2, close_below_minimum=True)
    yield Market.from_matrix(costs=[[1.5, 2], [3, 9]])


def test_markets_and_results_survive_pickling_and_copying():
    everything = list(markets())
    for market in everything:
        result = market.solve("best", ties="keep", seed=3, fill=True)
        for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result), copy.copy(result)):
            assert twin == result and hash(twin) == hash(result) and twin.market in {market}
            assert (str(twin), twin.total) == (str(result), result.total)
            assert twin.market.solve("best", ties="keep", seed=3, fill=True) == result
            files = [pathlib.Path(name) for name in ("a.csv", "b.csv")]
            twin.write_people(files[0])
            result.write_people(files[1])
            assert files[0].read_text() == files[1].read_text()
        assert everything.count(market) == 1
    assert Market(LISTS) == Market(copy.deepcopy(LISTS)) != Market(LISTS, capacities=2)


def test_a_market_shares_nothing_with_its_dictionaries():
    lists = {"Ada": [["Kiln", "Loom"]]}
    market = Market(lists)
    lists["Ada"][0].clear()
    assert pickle.loads(pickle.dumps(market)) == market


def test_other_processes_solve(labs):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(Market.solve, [labs]) == [labs.solve()]


def test_matroids_survive_pickling():
    made = matroids.direct_sum(matroids.named("k4").dual().contract([0]), matroids.uniform(3, 1))
    sides = [matroids.OrderedMatroid(made, range(8)), matroids.OrderedMatroid.of_agents([([0], 1)])]
    assert pickle.loads(pickle.dumps([made, sides])) == [made, sides]
    assert copy.deepcopy(made).bases() == made.bases() and made != made.dual()


def test_a_constraint_may_be_a_callable_or_any_matroid():
    parallel = matroids.graphic([(0, 1), (0, 1), (1, 2)])
    for constraint in (not_both, parallel):
        market = Market(LISTS, constraints={"Kiln": constraint})
        for rule in ("stable", "popular", "best"):
            result = market.solve(rule, fill=True)
            assert result.by_right == {"Kiln": ["Ada", "Cy"], "Loom": ["Ben"]}
        assert "Ada" in str(market.solve("stable").explain("Ben", names=True))
        with pytest.raises(popmatch.UnsupportedError, match="code"):
            market.write("market.json")
    with pytest.raises(ZeroDivisionError):
        Market(LISTS, constraints={"Kiln": lambda chosen: 1 / 0}).solve()
    with pytest.raises(popmatch.InputError, match="2 elements"):
        Market(LISTS, constraints={"Kiln": matroids.uniform(2, 1)})


def test_a_callable_runs_on_the_callers_thread_in_a_large_market_too():
    threads = set()

    def few(chosen):
        threads.add(threading.get_ident())
        return len(chosen) <= 2

    lists = {at: ["Kiln"] if at < 4 else ["Loom"] for at in range(6000)}
    assert len(Market(lists, constraints={"Kiln": few}).solve()) == 3
    assert threads == {threading.get_ident()}


def test_verify_takes_a_solution_of_matching_and_gives_the_blocking_pairs(labs):
    left = {"Ada": ["optics", "robotics"], "Ben": ["optics"]}
    right = {"optics": ["Ada", "Ben"], "robotics": ["Ada"]}
    game = HospitalResident.create_from_dictionaries(left, right, dict.fromkeys(right, 1))
    verdict = labs.verify(game.solve(), "stable")
    assert verdict and verdict.blocking == []
    assert labs.verify(labs.solve(), "stable").blocking == [("Ada", "optics")]
