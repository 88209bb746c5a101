"""Files, data frames, and the command."""

import csv
import io
import pathlib
import subprocess
import sys
import sysconfig
import typing

import pandas
import popmatch
import pytest
from popmatch import _native

COMMAND = pathlib.Path(sysconfig.get_path("scripts")) / "popmatch"
FORM = "Name,Grade,First choice,Second choice\nAda,7,Kiln,Loom\nBen,9,Kiln,\n"


def rows(lines):
    return sorted(tuple(row[:2]) for row in list(csv.reader(lines))[1:])


@pytest.mark.filterwarnings("ignore::popmatch.PopmatchWarning")
@pytest.mark.parametrize(
    "load", [lambda path: path, pandas.read_csv, lambda path: pandas.read_csv(path, index_col=0)]
)
def test_wpi_from_files_and_from_frames(shared, load):
    folder = shared / "data" / "wpi-2017-2018"
    market = popmatch.read(
        left=load(folder / "student_preference.csv"),
        right=load(folder / "project_preference.csv"),
        capacities=load(folder / "project_capacity.csv"),
    )
    for rule in ("stable", "popular"):
        expected = rows((folder / f"expected-{rule}.csv").read_text().splitlines())
        assert sorted(market.solve(rule, ties="listed").pairs) == expected


def test_a_frame_with_gaps_keeps_its_whole_numbers():
    form = pandas.DataFrame(
        {"Student": [7, 8, 9], "Choice 1": [1, 1, 2], "Choice 2": [2, None, None]}
    )
    seats = pandas.Series({1: 1, 2: 1})
    market = popmatch.read(left=form.head(2), capacities=seats)
    assert market.solve().pairs == [("7", "2"), ("8", "1")]


def test_what_pandas_adds_to_a_table_is_never_taken_for_agents():
    long = pandas.DataFrame(
        {"Student": list("AABB"), "Project": list("xyxy"), "Rank": [2, 1, 1, 2]}
    )
    grid = long.pivot_table(index="Student", columns="Project", values="Rank")
    doubtful = [
        (long.reset_index(), "rename it, or drop it"),
        (grid.set_axis([101, 102]), "rename_axis"),
        (
            long.pivot_table(index="Student", columns="Project", values="Rank", margins=True),
            "margin",
        ),
    ]
    for frame, advice in doubtful:
        with pytest.raises(popmatch.InputError, match=advice):
            popmatch.read(left=frame, capacity=1, layout="ranks")
    for frame in (grid, long.sort_values("Rank")):
        market = popmatch.read(left=frame, capacity=1, layout="ranks")
        assert market.solve().by_left == {"A": ["y"], "B": ["x"]}


def test_the_values_of_a_frame_serve_as_keys():
    market = popmatch.Market({1.0: pandas.Series([10.0]), 2: []}, {10: pandas.array([1])})
    assert market.solve().pairs == [(1, 10)]
    assert market.verify(pandas.Series({1: 10, 2: None}))
    with pytest.raises(popmatch.InputError, match="names nobody"):
        popmatch.Market({"A": [pandas.NA]})


def test_an_inspection_states_the_reading():
    seen = popmatch.inspect(left=io.StringIO(FORM), capacity=1, grade_by="Grade")
    assert [one.role for one in seen.tables[0].columns] == [
        "name",
        "attribute",
        "choices",
        "choices",
    ]
    assert seen.error is None
    market = popmatch.read(
        left=io.BytesIO(FORM.encode()), capacity=1, grade_by="Grade", **seen.options
    )
    assert market.solve("stable").pairs == [("Ada", "Loom"), ("Ben", "Kiln")]


def test_an_error_names_the_file_and_the_cell_and_its_remedy_works():
    pathlib.Path("form.csv").write_text(FORM.replace("9,Kiln", "9,Klin"))
    pathlib.Path("seats.csv").write_text("Kiln,2\nLoom,1\n")
    with pytest.raises(popmatch.InputError) as caught:
        popmatch.read(left="form.csv", capacities="seats.csv")
    assert (caught.value.file, caught.value.place) == ("form.csv", "row 3, column C")
    market = popmatch.read(
        left="form.csv", capacities="seats.csv", **caught.value.remedies[0].options
    )
    assert market.solve().by_right["Kiln"] == ["Ada", "Ben"]
    with pytest.raises(popmatch.Error, match="input"):
        market.solve().write("form.csv")


def test_shown_columns_reach_the_frame():
    market = popmatch.read(left=io.StringIO(FORM), capacity=2, column={"left.show": "Grade"})
    assert list(market.solve().to_frame()["Grade"]) == ["7", "9"]


def test_mistaken_arguments_say_so():
    with pytest.raises(FileNotFoundError) as caught:
        popmatch.read("absent.json")
    assert (caught.value.errno, caught.value.filename) == (2, "absent.json")
    with pytest.raises(TypeError, match="did you mean 'capacity'"):
        popmatch.read("absent.json", capacty=1)
    with pytest.raises(TypeError, match="give it to solve"):
        popmatch.read("absent.json", ties="keep")
    with pytest.raises(popmatch.InputError, match="cannot be read"):
        popmatch.read(io.BytesIO(b"PK\x03\x04 and no more"))


def test_pandas_is_not_needed():
    script = "import sys; sys.modules['pandas'] = None; import popmatch\n"
    script += "print(popmatch.Market({1: [2]}).solve().pairs)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[(1, 2)]"


def test_the_command_is_installed_and_agrees_on_a_lottery():
    subprocess.run(
        [COMMAND, "generate", "--applicants", "60", "--places", "5", "-o", "m.json"], check=True
    )
    pathlib.Path("form.csv").write_text(
        "Name,Choice 1\n" + "".join(f"P{at},Kiln\n" for at in range(40))
    )
    words = ["--left", "form.csv", "--capacity", "9", "--ties", "lottery", "--seed", "5"]
    printed = subprocess.check_output([COMMAND, "solve", *words], text=True)
    ours = popmatch.read(left="form.csv", capacity=9).solve(ties="lottery", seed=5)
    assert sorted(ours.pairs) == rows(printed.splitlines())
    assert len(popmatch.read("m.json").left) == 60
    assert subprocess.run([COMMAND, "solve"], check=False, capture_output=True).returncode == 2


def test_read_has_a_keyword_for_each_option_of_the_command():
    lines = subprocess.check_output([COMMAND, "inspect", "--help"], text=True).splitlines()
    options = {
        line.split()[0][2:].replace("-", "_") for line in lines if line.startswith("      --")
    }
    not_for_reading = {"json", "ask", "save", "ties", "draw", "seed"}
    assert options - not_for_reading == popmatch.ReadOptions.__annotations__.keys()


def test_the_keywords_have_the_types_of_the_table_of_options():
    table = {key.replace("-", "_"): words for key, (_, words) in _native.Job.keys().items()}
    hints = typing.get_type_hints(popmatch.ReadOptions, localns={"IntoFrame": pandas.DataFrame})
    assert hints.keys() == table.keys()
    for name, words in table.items():
        assert not words or list(typing.get_args(hints[name])) == words, name


def test_people_and_waiting_lists_follow_two_orders_and_the_openings():
    form = pandas.DataFrame(
        {"Name": ["Ada", "Ben", "Cy"], "Choice 1": "Kiln", "Year": [9, 8, 9], "Mark": [1, 9, 2]}
    )
    places = pandas.DataFrame({"Place": ["Kiln"], "Seats": [1], "Year": ["9"]})
    market = popmatch.read(left=form, capacities=places, open_to="Year", grade_by=["Year", "Mark"])
    result = market.solve("stable")
    result.write_people("people.csv")
    result.write_waiting("waiting.csv")
    assert "Not all of your choices were open to you" in pandas.read_csv("people.csv")["message"][1]
    assert rows(pathlib.Path("waiting.csv").read_text().splitlines()) == [("Kiln", "1")]
    assert result.pairs == [("Cy", "Kiln")]
