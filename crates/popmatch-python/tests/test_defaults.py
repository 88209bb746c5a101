"""The defaults are the library's, so they are those of the command and of the page."""

import json
import logging
import os
import pathlib
import subprocess
import sys

import popmatch
import pytest

DATA = pathlib.Path(__file__).parents[2] / "popmatch/tests/data/defaults"


def of_the_command(*words):
    command = [sys.executable, "-m", "popmatch", "solve", *map(str, words)]
    return subprocess.run(command, capture_output=True, check=True).stdout


def written(result):
    result.write("result.csv")
    return pathlib.Path("result.csv").read_bytes()


@pytest.mark.skipif("POPMATCH_SHARED" not in os.environ, reason="needs POPMATCH_SHARED")
@pytest.mark.filterwarnings("ignore::popmatch.PopmatchWarning")
def test_wpi_without_options_gives_the_allocation_of_the_command():
    folder = pathlib.Path(os.environ["POPMATCH_SHARED"]) / "data/wpi-2017-2018"
    files = {
        "left": folder / "student_preference.csv",
        "right": folder / "project_preference.csv",
        "capacities": folder / "project_capacity.csv",
    }
    words = [word for key, path in files.items() for word in (f"--{key}", path)]
    assert written(popmatch.read(**files).solve()) == of_the_command(*words)


def test_a_form_gets_the_rule_and_the_lottery_of_the_command(caplog):
    form = DATA / "file-order/form.csv"
    market = popmatch.read(left=form, capacity=10)
    with caplog.at_level(logging.INFO, "popmatch"):
        result = market.solve()
    assert written(result) == of_the_command("--left", form, "--capacity", 10)
    assert "because the places do not rank" in caplog.text
    assert "because the places do not rank" in str(result)
    assert market.solve(**result.options) == result
    assert result.options["draw"] == result.certificate["lottery"]["draw"]

    drawn = market.solve("stable", draw="spring")
    words = ["--left", form, "--capacity", 10, "--rule", "stable", "--draw", "spring"]
    assert written(drawn) == of_the_command(*words)
    for one in (result, drawn, market.solve("stable", seed=4, fill=True)):
        assert market.verify(one)
        assert market.verify(one.pairs, certificate=one.certificate)
        assert market.solve(**one.options) == one


@pytest.mark.filterwarnings("ignore::popmatch.PopmatchWarning")
def test_each_question_has_remedies_that_work():
    form = DATA / "file-order/form.csv"
    with pytest.raises(popmatch.AmbiguousError) as seats:
        popmatch.read(left=form).solve()
    assert len(popmatch.read(left=form, **seats.value.remedies[0].options).solve()) == 30

    graded = popmatch.read(left=DATA / "grades/form.csv", capacity=1, minimum=1, grade_by="Grade")
    with pytest.raises(popmatch.AmbiguousError) as rules:
        graded.solve()
    assert [len(graded.solve(**one.options)) for one in rules.value.remedies] == [1, 2, 2]


def test_a_certificate_of_the_last_release_is_checked_against_the_tables_as_it_read_them():
    folder = DATA / "bid-levels"
    market = popmatch.read(
        left=folder / "form.csv",
        column={"left.partner": "Paper", "left.ranks": "Bid"},
        value={"eager": 1, "willing": 2, "in a pinch": 3},
        capacity=1,
        left_capacity=2,
    )
    proof = json.loads((folder / "released-levels.json").read_text())
    assert market.verify(folder / "released-levels.csv", certificate=proof)
    assert not market.verify(folder / "released-levels.csv", aims=["size", "ranks"])


def test_others_are_named_only_on_request():
    result = popmatch.read(left=DATA / "grades/form.csv", capacity=1, grade_by="Grade").solve()
    assert "Ada" not in str(result.explain("Ben"))
    assert "Ada" in str(result.explain("Ben", names=True))
    assert "Ada" in str(result.explain("Ben", anonymous=False))


def test_no_file_that_was_read_can_be_written_over():
    market = popmatch.Market(left={"Ada": ["Kiln"], "Ben": ["Kiln"]})
    path = pathlib.Path("promised.csv")
    path.write_text("left,right\nBen,Kiln\n")
    with path.open() as stream:
        from_a_stream = market.fix(stream)
    writers = [
        market.fix("promised.csv").solve().write,
        market.forbid(path).solve().write_people,
        from_a_stream.solve().write,
        market.solve(keep=path).write,
    ]
    for write in writers:
        with pytest.raises(popmatch.InputError, match="also an input"):
            write(path)
    assert path.read_text() == "left,right\nBen,Kiln\n"
