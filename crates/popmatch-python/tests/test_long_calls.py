"""Calls that would run for long end on Ctrl-C. Another thread sends it, so the GIL was free."""

import _thread
import os
import signal
import subprocess
import sys
import threading

import popmatch
import pytest
from popmatch import matroids

# Only one long chain of moves seats everyone, which takes a level for each of its links.
LINKS = 100_000
CHAIN = popmatch.Market(
    {at: [at - 1, at] if at else [0] for at in range(LINKS)},
    {at: [at + 1, at] if at + 1 < LINKS else [at] for at in range(LINKS)},
)


def long_solve(**options):
    return CHAIN.solve(levels=2**30, **options)


@pytest.mark.parametrize(
    "call",
    [
        long_solve,
        lambda: matroids.uniform(60, 30).bases(),
        lambda: matroids.from_oracle(60, lambda chosen: True).circuits(),
    ],
)
def test_ctrl_c_ends_a_call(call):
    # A shell starts a background job with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        call()


def test_a_time_limit_ends_a_call():
    with pytest.raises(TimeoutError):
        long_solve(time_limit=0.05)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it is about forking")
def test_a_forked_child_solves_a_market_that_used_threads():
    script = """
import os, signal, popmatch
def solve():
    return len(popmatch.Market({at: [at % 9, 9] for at in range(40_000)}, capacities=10).solve())
assert solve() == 100
if os.fork() == 0:
    signal.alarm(60)
    os._exit(solve())
assert os.waitstatus_to_exitcode(os.wait()[1]) == 100
"""
    subprocess.run([sys.executable, "-c", script], check=True)
