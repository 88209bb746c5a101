"""Calls that would run for hours end on Ctrl-C. Another thread sends it, so the GIL was free."""

import _thread
import threading

import popmatch
import pytest
from popmatch import matroids


def endless_solve(**options):
    return popmatch.Market({"a": ["x"], "b": ["x"]}).solve(levels=2**30, **options)


@pytest.mark.parametrize(
    "call",
    [
        endless_solve,
        lambda: matroids.uniform(60, 30).bases(),
        lambda: matroids.from_oracle(60, lambda chosen: True).circuits(),
    ],
)
def test_ctrl_c_ends_a_call(call):
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        call()


def test_a_time_limit_ends_a_call():
    with pytest.raises(TimeoutError):
        endless_solve(time_limit=0.05)
