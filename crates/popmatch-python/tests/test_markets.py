"""Markets from dictionaries, and what their results offer."""

import json
import logging
import pathlib
import pickle

import popmatch
import pytest
from popmatch import Market
from popmatch.constraints import Bases, Graphic, Group, Laminar, Linear, Transversal


def constraint_of(written):
    def groups(key, limit):
        return [Group(one["members"], one.get(limit, 1), one.get("name")) for one in written[key]]

    match written["kind"]:
        case "laminar":
            return Laminar(groups("classes", "max"))
        case "transversal":
            return Transversal(groups("slots", "seats"))
        case "graphic":
            return Graphic(written["edges"])
        case "linear":
            prime = None if written["field"] == "rational" else written["field"]
            return Linear(written["vectors"], prime=prime)
        case "bases":
            return Bases(written["bases"])


def market_of(file):
    """A market file, through the dictionaries."""

    def each(side, key, convert=lambda value: value):
        return {name: convert(agent[key]) for name, agent in file[side].items() if key in agent}

    def lists(side):
        return {name: agent.get("prefers", []) for name, agent in file[side].items()}

    return Market(
        lists("left"),
        lists("right"),
        each("right", "capacity"),
        minimums=each("right", "minimum"),
        constraints=each("right", "constraint", constraint_of),
        right_weights=each("right", "weights"),
        left_capacities=each("left", "capacity"),
        left_minimums=each("left", "minimum"),
        left_constraints=each("left", "constraint", constraint_of),
        weights=each("left", "weights"),
        contracts=file["contracts"],
    )


def cases(name):
    vectors = pathlib.Path(__file__).parents[2] / "matching-market/tests/data/vectors"
    return [json.loads(line) for line in (vectors / name).read_text().splitlines()]


def test_dictionaries_of_every_kind_reproduce_the_vectors():
    for case in cases("markets.jsonl"):
        market = market_of(case["market"])
        for rule in ("stable", "popular"):
            for side in ("left", "right"):
                assert sorted(market.solve(rule, proposer=side).contracts) == case[f"{rule}_{side}"]
        assert sorted(market.solve("largest").contracts) in case["popular_among_largest"]


@pytest.mark.filterwarnings("ignore::popmatch.PopmatchWarning")
def test_aims_minimums_ties_and_voters_reproduce_the_vectors():
    for case in cases("best.jsonl"):
        result = market_of(case["market"]).solve("best", aims=case["aims"], ties="listed")
        assert sorted(result.contracts) in case["right_answers"]
    for case in cases("minimums.jsonl"):
        assert market_of(case["market"]).solve().shortfall == case["shortfall"]
    for case in cases("ties.jsonl"):
        result = market_of(case["market"]).solve("stable", ties="keep")
        assert sorted(result.contracts) in case["all_weakly_stable"]
    for case in cases("one-sided.jsonl"):
        market = market_of(case["market"])
        if case["all_popular"]:
            assert sorted(market.solve(voters="left").contracts) in case["all_popular"]
        else:
            with pytest.raises(popmatch.InfeasibleError):
                market.solve(voters="left")


def test_a_set_is_a_tie_in_the_order_of_its_names():
    assert Market({"a": [{"z", "y", "x"}]}).solve(ties="listed").pairs == [("a", "x")]
    assert Market({"a": [("z", "y")]}).solve(ties="listed").pairs == [("a", "z")]


def test_keys_come_back_as_they_were_given():
    market = Market({1: [10, 20], 2: [10]}, {10: [2, 1], 20: [1]})
    result = market.solve()
    assert result.by_left == {1: [20], 2: [10]}
    assert [(one.option, one.reason) for one in result.explain(1).missed] == [(10, "outranked")]
    assert market.verify({1: 20, 2: None}).witness == [(1, 20), (2, 10)]
    assert list(result.to_frame()["left"]) == [1, 2]


def test_a_round_changes_without_changing_the_market(labs):
    assert labs.fix([("Ben", "robotics")]).solve().pairs == [("Ada", "optics"), ("Ben", "robotics")]
    assert labs.forbid({"Ben": "optics"}).solve().pairs == [("Ada", "optics")]
    assert labs.resize(capacities={"optics": 2}).solve().by_right["optics"] == ["Ada", "Ben"]
    gone = labs.without("Ada").solve()
    assert (gone.pairs, gone.unplaced) == ([("Ben", "optics")], [])
    filled = labs.solve("stable", fill=True)
    assert list(filled.to_frame()["placed_by"].fillna("rule")) == ["rule", "filled"]
    assert labs.solve("stable").pairs == [("Ada", "optics")]


def test_a_result_is_verified_with_its_own_lottery():
    market = Market({name: ["x"] for name in "abcdef"})
    results = [market.solve("stable", ties="lottery", seed=seed) for seed in range(8)]
    assert all(market.verify(result, "stable") for result in results)
    assert not all(market.verify(result.pairs, "stable", ties="listed") for result in results)


def test_a_forged_certificate_and_a_broken_matching_fail(labs):
    result = labs.solve()
    forged = result.certificate
    for pair in forged["pairs"]:
        pair["level"] = 0
    assert "blocks" in labs.verify(result, certificate=forged).text
    crowded = [("Ada", "optics"), ("Ben", "optics")]
    assert labs.verify(crowded).holds is False
    with pytest.raises(popmatch.InfeasibleError, match="capacity is 1"):
        labs.compare(result, crowded)


def test_an_undecided_verdict_is_neither_true_nor_false(labs):
    verdict = labs.verify(labs.solve(), "lexicographic", time_limit=0)
    assert verdict.holds is None
    with pytest.raises(popmatch.TimeLimitError):
        bool(verdict)


def test_files_read_back(labs):
    result = labs.solve()
    result.write_certificate("proof.json")
    for name in ("result.csv", "result.json", "result.xlsx"):
        result.write(name)
        assert labs.verify(pathlib.Path(name), certificate="proof.json")
    assert labs.verify(result.to_frame(), certificate="proof.json")
    result.write_reasons("reasons.csv", anonymous=True)
    assert "turned down everywhere else" in pathlib.Path("reasons.csv").read_text()


def test_with_ties_kept_the_seed_decides_and_not_the_order():
    market = Market({"Zoe": ["optics"], "Ada": ["optics"]})
    results = [market.solve("best", ties="keep", seed=seed) for seed in range(100)]
    assert 35 <= sum(result.unplaced == ["Ada"] for result in results) <= 65


def test_an_absurd_result_is_logged_with_advice_that_works(caplog):
    market = Market({name: ["x", "y"] for name in "ab"}, left_capacities=2)
    assert market.solve().unplaced == []
    result = market.solve("popular", ties="listed")
    assert 'rule="best" with aims="size,even-left,ranks"' in result.advice[0]
    assert result.advice[0] in str(result) and result.advice[0] in caplog.text
    assert market.solve("best", aims="size,even-left,ranks").unplaced == []


def test_verify_takes_the_keywords_of_solve():
    market = Market({"a": ["x"], "b": ["x"]}, {"x": ["a", "b"], "y": []})
    asked = {"rule": "best", "aims": "size,right-ranks", "fill": True}
    assert market.verify(market.solve(**asked), **asked)
    assert "fills 0 seats, and 1" in market.verify([("a", "x")], **asked).text
    assert not market.verify([("b", "x")], **asked)
    with pytest.raises(popmatch.InputError) as caught:
        market.verify([], rule="stable", aims="size")
    assert caught.value.place == "aims"


def test_the_vote_of_the_left_side_has_reasons_and_a_report():
    result = Market({"a": ["x", "y"], "b": ["x"]}).solve(voters="left")
    assert [missed.reason for missed in result.explain("a").missed] == ["contested"]
    assert "one-sided" in result.report()


def test_names_stay_text_in_a_notebook():
    shown = Market({f"<b>{at}": ["&"] for at in range(30)}, capacities=30).solve()._repr_html_()
    assert "<b>" not in shown and shown.count("&lt;b&gt;") == 10 and "30 pairs" in shown


def test_an_error_has_its_place_and_cause_and_survives_pickling():
    with pytest.raises(ValueError) as caught:
        Market({"Ada": ["optcis"]}, {"optics": ["Ada"]})
    error = pickle.loads(pickle.dumps(caught.value))
    assert type(error) is popmatch.InputError
    assert error.place == 'applicant "Ada"' and 'did you mean "optics"' in error.cause


def test_advice_is_in_keywords():
    with pytest.raises(popmatch.AmbiguousError, match='use ties="keep"'):
        Market({"a": [["x", "y"]]}).solve(ties="refuse")


def test_notes_are_warnings_at_the_callers_line_or_log_messages(caplog):
    caplog.set_level(logging.INFO, logger="popmatch")
    market = Market({"a": [["x", "y"]]}, {"x": ["a"], "y": []}, minimums={"y": 1})
    with pytest.warns(popmatch.PopmatchWarning) as caught:
        market.solve()
    assert [one.category for one in caught] == [popmatch.PopmatchWarning, popmatch.ShortfallWarning]
    assert {one.filename for one in caught} == {__file__}
    assert "were kept" in caplog.text


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda _: Market({"a": "xy"}), "expected a list"),
        (lambda _: Market({"a": {"x": 1}}), "expected a list"),
        (lambda _: Market({"a": None}), "expected a list"),
        (lambda _: Market({"a": [None]}), "None"),
        (lambda _: Market({"a": [float("nan")]}), "nan"),
        (lambda _: Market({"a": [[["x"]]]}), "within a tie"),
        (lambda _: Market({"a": ["x"]}, capacities=-1), "whole number"),
        (lambda _: Market({"a": ["x"]}, capacities={"y": 1}), 'no place named "x"'),
        (lambda _: Market({"a": []}, {"optics": []}, {"optcis": 2}), "did you mean 'optics'"),
        (lambda _: Market({"a": ["x"]}, weights={"a": {"x": float("nan")}}), "nan"),
        (lambda _: Market({"a": ["x"]}, loads=1), "needs `supervisors`"),
        (lambda labs: labs.solve("fair"), "expected one of"),
        (lambda labs: labs.solve("best", aims=["sise"]), "sise"),
        (lambda labs: labs.solve("popular", aims="size"), 'needs rule="best"'),
        (lambda labs: labs.solve("best", aims="keep"), "needs `keep`"),
        (lambda labs: labs.solve(levels=0), "from 1"),
        (lambda labs: labs.solve(ties="lottery", seed=-1), "seed"),
        (lambda labs: labs.solve(time_limit=float("nan")), "seconds"),
        (lambda labs: labs.solve(proposer="up"), "up"),
        (lambda labs: labs.verify([("Ada",)]), "expected a pair"),
        (lambda labs: labs.verify([], "stable", among="all"), "only to the notions of popularity"),
        (lambda labs: labs.forbid([("Adda", "optix")]), "Adda"),
        (lambda labs: labs.without("Bem"), '"Ben"'),
        (lambda labs: labs.solve().explain("Zed"), "Zed"),
    ],
)
def test_bad_input_is_an_input_error(labs, call, says):
    with pytest.raises(popmatch.InputError) as caught:
        call(labs)
    assert says in str(caught.value)


def test_the_stable_matchings_come_one_by_one_with_their_own_keys():
    market = Market({1: ["x", "y"], 2: ["y", "x"], 3: ["z"]}, {"x": [2, 1], "y": [1, 2], "z": [3]})
    first, last = market.enumerate()
    assert first == [(1, "x"), (2, "y"), (3, "z")]
    assert last == list(market.solve("stable", aims="right-ranks"))
    assert market.stable_pairs() == dict.fromkeys(first + last, False) | {(3, "z"): True}
    assert market.verify([], best_rival=True).margin == (6, 6)
    assert market.verify(first, best_rival=True).margin == (0, 0)
    assert market.verify([]).margin is None
