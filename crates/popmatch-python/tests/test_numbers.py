"""Matrices and floats, against SciPy."""

import math
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import polars
import popmatch
import pytest
from popmatch import Market, matroids
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import min_weight_full_bipartite_matching


def best(market):
    return market.solve("best", aims=["size", "weights"])


@pytest.mark.parametrize("seed", range(12))
def test_totals_equal_scipys(seed):
    draw = numpy.random.default_rng(seed)
    cells = draw.normal(size=draw.integers(1, 70, 2)) * 10.0 ** draw.integers(-9, 9)
    for keyword in ("costs", "scores"):
        rows, columns = linear_sum_assignment(cells, maximize=keyword == "scores")
        result = best(Market.from_matrix(**{keyword: cells}))
        assert result.pairs == list(zip(rows, columns, strict=True))
        assert result.total == pytest.approx(cells[rows, columns].sum(), rel=1e-11, abs=0)


def test_ordinary_floats_work_by_every_way_in():
    cells = numpy.random.default_rng(1).random((100, 100)) ** 4
    wanted = pytest.approx(cells[linear_sum_assignment(cells, maximize=True)].sum(), rel=1e-12)
    weights = {row: dict(enumerate(own)) for row, own in enumerate(cells)}
    assert best(Market({row: list(range(100)) for row in weights}, weights=weights)).total == wanted
    frame = pandas.DataFrame(cells).add_prefix("p").rename_axis("Name")
    assert best(popmatch.read(left=frame, layout="scores", capacity=1)).total == wanted
    rows = matroids.partition(10_000, [(range(100 * at, 100 * at + 100), 1) for at in range(100)])
    columns = matroids.partition(10_000, [(range(at, 10_000, 100), 1) for at in range(100)])
    assert float(matroids.intersection(rows, columns, cells.ravel()).weight) == wanted


def test_sparse_entries_are_the_pairs_even_if_zero():
    cells = (sparse.random_array((200, 200), density=0.05, rng=1) + sparse.eye_array(200)).tocsr()
    wanted = cells[min_weight_full_bipartite_matching(cells)].sum()
    assert best(Market.from_matrix(costs=cells.tocsc())).total == pytest.approx(wanted)
    zero = sparse.coo_array(([0, -3], ([0, 1], [1, 1])), shape=(2, 2))
    result = best(Market.from_matrix(scores=zero))
    assert (result.pairs, result.total) == ([(0, 1)], 0)


def test_capacities_are_repeated_columns():
    cells = numpy.random.default_rng(2).integers(-9, 9, (6, 3))
    wide = cells.repeat([2, 3, 1], axis=1)
    for capacities in ([2, 3, 1], numpy.array([2, 3, 1]), {0: 2, 1: 3}):
        total = best(Market.from_matrix(costs=cells, capacities=capacities)).total
        assert type(total) is int and total == wide[linear_sum_assignment(wide)].sum()


def test_frames_keep_their_labels_and_gaps_mean_no():
    cells = {"Kiln": [5.0, 4.0], "Loom": [1.0, None]}
    frame = pandas.DataFrame(cells, index=["Ada", "Ben"])
    for given in (frame, frame.convert_dtypes(), polars.DataFrame({"who": ["Ada", "Ben"]} | cells)):
        assert best(Market.from_matrix(scores=given)).pairs == [("Ada", "Loom"), ("Ben", "Kiln")]
    for given in ([[5, 1], [4, None]], numpy.ma.masked_equal([[5, 1], [4, 9]], 9)):
        assert best(Market.from_matrix(scores=given)).total == 5
    assert best(Market.from_matrix(costs=[[1, 5], [2, math.inf]])).total == 7

    priorities = pandas.DataFrame({"Loom": [None, 1], "Kiln": [2, 1]}, index=["Ben", "Ada"])
    stable = Market.from_matrix(scores=frame, right_scores=priorities).solve("stable")
    assert stable.by_right == {"Kiln": ["Ben"], "Loom": ["Ada"]}


@pytest.mark.parametrize(
    "given, error",
    [
        ([[1, 2], [3]], popmatch.InputError),
        ([[2**53 + 1]], popmatch.LimitError),
        (numpy.array([[2**60]]), popmatch.LimitError),
        ([[Fraction(1, 3)]], TypeError),
        (numpy.ones(3), TypeError),
        (numpy.array([[True]]), TypeError),
        (pandas.DataFrame({"who": ["Ada"], "Kiln": [1]}), TypeError),
        ([[math.inf]], popmatch.InputError),
        ([[1e-40]], popmatch.LimitError),
    ],
)
def test_what_is_no_matrix_of_numbers_is_refused(given, error):
    with pytest.raises(error):
        Market.from_matrix(scores=given)


@pytest.mark.parametrize("weight", [10**17 + 1, Decimal("0.100000000000000001"), Fraction(3, 8)])
def test_other_numbers_stay_exact(weight):
    total = best(Market({"a": ["x"]}, weights={"a": {"x": weight}})).total
    assert type(total) is type(weight) and total == weight


def test_read_takes_capacities_as_a_dictionary_and_gives_integers_back():
    form = pandas.DataFrame({"Student": [11, 12], "Choice 1": [7, 7]})
    with warnings.catch_warnings(action="error"):
        market = popmatch.read(left=form, capacities={7: 2}, integer_ids=True)
    merged = market.solve().to_frame().merge(form, left_on="left", right_on="Student")
    assert list(merged["right"]) == [7, 7]
    assert "rank_by: All places rank" in popmatch.read.__doc__
