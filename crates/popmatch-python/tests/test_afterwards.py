"""Rounds after the announcement."""

import pickle

import popmatch
import pytest

CHOICES = {1: ["north", "south"], 2: ["north", "south"], 3: ["north"]}
RANKINGS = {"north": [4, 1, 2, 3], "south": [1, 2]}


def announced():
    return popmatch.Market(CHOICES, RANKINGS | {"north": [1, 2, 3]}).solve("stable")


def test_a_freed_seat_goes_down_the_published_list_and_a_late_applicant_waits(tmp_path):
    first, market = announced(), popmatch.Market(CHOICES | {4: ["north"]}, RANKINGS).without(1)
    first.write(tmp_path / "first.xlsx")
    second = market.solve(after=first)
    assert second.pairs == [(2, "north")]
    assert second == market.solve(after=tmp_path / "first.xlsx")
    assert second.changes == [popmatch.Change(2, ["south"], ["north"])]
    assert market.without(2).solve(after=second).pairs == [(3, "north")]

    assert market.verify(second)
    verdict = market.verify([(2, "south"), (4, "north")], after=first)
    assert not verdict
    assert "passed over" in str(verdict)


def test_a_later_round_is_pickled_and_has_no_certificate():
    first = announced()
    second = first.market.without(1).solve(after=first)
    assert pickle.loads(pickle.dumps(second)).changes == second.changes
    assert str(second).startswith("after the announcement")
    with pytest.raises(popmatch.UnsupportedError, match="no certificate"):
        _ = second.certificate


def test_the_changes_are_written_in_the_given_wording(tmp_path):
    (tmp_path / "wording.txt").write_text("changed = Good news!")
    first = announced()
    second = first.market.without(1).solve(after=first, wording=tmp_path / "wording.txt")
    second.write_changes(tmp_path / "changes.csv")
    assert '2,south,north,"Good news! You no longer' in (tmp_path / "changes.csv").read_text()
