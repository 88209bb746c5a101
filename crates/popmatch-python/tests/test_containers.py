"""Each container of numbers or names gives the right answer, or a refusal that names the cause."""

import io
import json

import numpy
import pandas
import polars
import popmatch
import pyarrow
import pytest
from popmatch import Market, matroids
from scipy import sparse
from scipy.optimize import linear_sum_assignment


def named(cells):
    return {f"p{at}": column for at, column in enumerate(cells.T)}


def stored(cells):
    rows, columns = numpy.nonzero(~numpy.isnan(cells))
    return sparse.coo_array((cells[rows, columns], (rows, columns)), shape=cells.shape)


CONTAINERS = {
    "array": lambda cells: cells,
    "fortran": numpy.asfortranarray,
    "masked": numpy.ma.masked_invalid,
    "lists": lambda cells: cells.tolist(),
    "coo": stored,
    "csr": lambda cells: stored(cells).tocsr(),
    "csc matrix": lambda cells: sparse.csc_matrix(stored(cells)),
    "pandas": lambda cells: pandas.DataFrame(named(cells)),
    "nullable": lambda cells: pandas.DataFrame(named(cells)).convert_dtypes(),
    "pandas sparse": lambda cells: pandas.DataFrame(named(cells)).astype("Sparse[float]"),
    "polars": lambda cells: polars.DataFrame(named(cells), nan_to_null=True),
    "polars integers": lambda cells: CONTAINERS["polars"](cells).cast(polars.Int32),
    "lazy": lambda cells: polars.LazyFrame(named(cells)),
    "pyarrow": lambda cells: pyarrow.table(named(cells)),
}


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("seed", range(4))
def test_every_container_with_zeros_and_gaps_gives_scipys_total(container, seed):
    draw = numpy.random.default_rng(seed)
    cells = draw.integers(-3, 4, (draw.integers(2, 9), 9)).astype(float)
    cells[(draw.random(cells.shape) < 0.4) & ~numpy.eye(*cells.shape, dtype=bool)] = numpy.nan
    costs = numpy.nan_to_num(cells, nan=numpy.inf)
    result = Market.from_matrix(costs=CONTAINERS[container](cells)).solve("best")
    assert (len(result), result.total) == (len(cells), costs[linear_sum_assignment(costs)].sum())


@pytest.mark.parametrize("huge", [1e3, 1e6, 1e9, 1e14, -1e14, 1e18, 1e30])
@pytest.mark.parametrize("where", [(3, 4), 3], ids=["one cell", "a whole row"])
def test_a_huge_cost_never_gives_a_wrong_optimum(huge, where):
    costs = numpy.random.default_rng(1).random((200, 200))
    costs[where] = huge
    wanted = costs[linear_sum_assignment(numpy.clip(costs, -1e3, 1e3))]
    try:
        pairs = Market.from_matrix(costs=costs).solve().pairs
    except popmatch.LimitError as error:
        assert abs(huge) > 1e3 and "write NaN" in str(error)
    else:
        assert [costs[pair] for pair in pairs] == list(wanted)


def test_a_huge_weight_is_refused_by_every_way_in():
    cells = numpy.random.default_rng(1).random((20, 20))
    cells[3, 4] = -1e14
    weights = {row: dict(enumerate(own)) for row, own in enumerate(cells)}
    frame = pandas.DataFrame(cells).add_prefix("p").rename_axis("Name")
    markets = (
        Market({row: list(range(20)) for row in weights}, weights=weights),
        popmatch.read(left=frame, layout="scores", capacity=1, acceptable="all"),
    )
    for market in markets:
        with pytest.raises(popmatch.LimitError, match="too coarse"):
            market.solve()
    rows = matroids.partition(400, [(range(20 * at, 20 * at + 20), 1) for at in range(20)])
    columns = matroids.partition(400, [(range(at, 400, 20), 1) for at in range(20)])
    with pytest.raises(popmatch.LimitError, match="too many digits"):
        matroids.intersection(rows, columns, cells.ravel())


def test_tiny_numbers_that_decide_nothing_are_not_refused():
    points = numpy.random.default_rng(1).random((2, 80, 1))
    affinity = numpy.exp(-(((points[0] - points[1].T) / 0.01) ** 2))
    wanted = affinity[linear_sum_assignment(affinity, maximize=True)].sum()
    assert Market.from_matrix(scores=affinity).solve().total == pytest.approx(wanted, rel=1e-12)
    distances = abs(points[0] - points[0].T) + 1e-17
    assert Market.from_matrix(costs=distances).solve().pairs == [(at, at) for at in range(80)]


LONG = {"who": [11, 11, 12, 12], "where": list("xyxy"), "cost": [1, 2, 2, 5]}
WIDE = pandas.DataFrame(LONG).pivot(index="who", columns="where", values="cost")


@pytest.mark.parametrize(
    "given, cause",
    [
        (pandas.crosstab(LONG["who"], LONG["where"], margins=True), "margin"),
        (pandas.crosstab(LONG["who"], LONG["where"], margins=True, margins_name="Sum"), "margin"),
        (pandas.crosstab(LONG["who"], LONG["where"], margins=True, normalize="index"), "margin"),
        (pandas.read_csv(io.StringIO(WIDE.rename_axis(None).to_csv())), "Unnamed: 0"),
        (WIDE.reset_index(), "may label the rows"),
        (pandas.read_csv(io.StringIO(WIDE.astype(float).to_csv())), "may label the rows"),
        (polars.DataFrame(LONG).pivot("where", index="who"), "may label the rows"),
        (WIDE.astype(pandas.SparseDtype(int, 0)), "gaps"),
        *((sparse.eye_array(2, format=it), "a 0 from") for it in ("dia", "lil", "dok", "bsr")),
    ],
)
def test_what_could_be_misread_is_refused(given, cause):
    with pytest.raises(popmatch.Error, match=cause):
        Market.from_matrix(costs=given)


def test_labels_that_are_said_to_be_labels_are_keys():
    as_text = polars.DataFrame(LONG).pivot("where", index="who").cast({"who": polars.String})
    assert Market.from_matrix(costs=WIDE).solve().pairs == [(11, "y"), (12, "x")]
    assert Market.from_matrix(costs=as_text).solve().pairs == [("11", "y"), ("12", "x")]


FORM = {"Name": ["Ada", "Ben"], "Choice 1": ["Kiln", "Kiln"], "Choice 2": ["Loom", "none left"]}


@pytest.mark.parametrize("collect", [numpy.array, pandas.Series, pandas.Index, polars.Series, iter])
def test_an_option_takes_the_members_of_any_collection(collect):
    def read(collect):
        lists = {"periods": ["Mon", "Tue"], "unacceptable": ["none left"], "without": ["Ben"]}
        options = {name: collect(values) for name, values in lists.items()}
        return popmatch.read(left=pandas.DataFrame(FORM), capacity=1, **options)

    assert read(collect) == read(list) and read(collect).places == ["Kiln", "Loom"]


def test_an_option_refuses_what_it_would_take_by_its_printed_form():
    form = pandas.DataFrame(FORM)
    by_series = popmatch.read(left=form[:1], capacity=1, capacity_of=pandas.Series({"Kiln": 0}))
    assert by_series.solve().pairs == [("Ada", "Loom")]
    with pytest.raises(TypeError, match="names or numbers"):
        popmatch.read(left=form, unacceptable=numpy.array([["a", "b"]]))
    for options in ({"capacity": numpy.array([1, 2])}, {"periods": ["Mon, early", "Tue"]}):
        with pytest.raises(popmatch.InputError, match=next(iter(options))):
            popmatch.read(left=form, **options)


def lists_of(market, tmp_path):
    market.write(tmp_path / "market.json")
    left = json.loads((tmp_path / "market.json").read_text())["left"]
    return [agent["prefers"] for agent in left.values()]


@pytest.mark.parametrize("with_places", [False, True])
@pytest.mark.parametrize(
    "frame, lists",
    [
        (pandas.DataFrame, [["Art, modern"], ["Art, modern"]]),
        (polars.DataFrame, [["Art, modern", "Kiln"], ["Kiln"], []]),
        (pyarrow.table, [["Kiln", "Art, modern"], ["Art, modern"]]),
        (
            pandas.DataFrame,
            [[["Art, modern", "Kiln"], "Loom"], ["Loom", "Kiln"], [["Kiln", "Loom"]]],
        ),
    ],
)
def test_lists_in_cells_stay_as_they_are(frame, lists, with_places, tmp_path):
    form = frame({"Name": ["Ada", "Ben", "Cy"][: len(lists)], "Ranking": lists})
    seats = {"capacities": dict.fromkeys(["Art, modern", "Kiln", "Loom"], 1)}
    market = popmatch.read(
        left=form, column={"left.ranking": "Ranking"}, **seats if with_places else {"capacity": 1}
    )
    assert lists_of(market, tmp_path) == lists


@pytest.mark.parametrize("cell", [{"Kiln", "Loom"}, ["Kiln; Loom"], [[["Kiln"]]], [["a=b", "c"]]])
def test_a_list_that_text_cannot_carry_is_refused(cell):
    with pytest.raises(popmatch.InputError, match="column 'Ranking'"):
        popmatch.read(left=pandas.DataFrame({"Name": ["Ada"], "Ranking": [cell]}))


@pytest.mark.parametrize("frame", [polars.DataFrame, polars.LazyFrame, pyarrow.table])
def test_other_frames_are_read_as_those_of_pandas(frame):
    cells = {"Student": [11, 12], "Choice 1": [7, 7], "Choice 2": [8, None]}
    markets = [popmatch.read(left=make(cells), capacity=1) for make in (frame, pandas.DataFrame)]
    assert markets[0] == markets[1]


@pytest.mark.parametrize(
    "encoding", ["latin-1", "utf-8-sig", "mac_roman", "cp1252", "utf_16", "l9"]
)
def test_pythons_names_of_encodings(encoding):
    form = io.BytesIO("Name,Choice 1\nInès,Kiln\n".encode(encoding))
    assert popmatch.read(left=form, capacity=1, encoding=encoding).left == ["Inès"]
