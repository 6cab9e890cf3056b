"""A Python thread sends Ctrl-C, which it can do only if the search has released the GIL."""

import subprocess
import sys

import pytest

SCRIPT = """
import os, signal, sys, threading, time
import sokod

signal.signal(signal.SIGINT, signal.default_int_handler)
level = sokod.read(sys.argv[1])[-1]
endless = dict(objective="moves", time=3600)
# The solver moves to a thread of its own for a board this large.
rows = ["#" * 120, *["#" + " $  . " * 19 + "    #", "#" + " " * 118 + "#"] * 40, "#@" + "#" * 118]
vast = sokod.Level([*rows, "#" * 120])

def interrupt():
    began = time.process_time()
    while time.process_time() < began + 0.2:
        time.sleep(0.01)
    os.kill(os.getpid(), signal.SIGINT)

try:
    threading.Thread(target=interrupt).start()
    {call}
except KeyboardInterrupt:
    print("interrupted, then", sokod.Hinter().hint("#####|#@$.#|#####", time=60).next.lurd)
"""


@pytest.mark.parametrize(
    "call",
    [
        "sokod.solve(level, **endless)",
        "sokod.solve(level, threads=2, **endless)",
        "list(sokod.solve_many([level] * 5, jobs=2, **endless))",
        "sokod.solve(vast, **endless)",
        "while True: sokod.Hinter().hint(vast, time=3600)",
    ],
)
def test_ctrl_c_stops_a_search(levels_file, call):
    command = [sys.executable, "-c", SCRIPT.format(call=call), levels_file]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (ended.stdout, ended.stderr, ended.returncode) == ("interrupted, then R\n", "", 0)


def test_python_exits_while_searches_run(levels_file):
    script = """
import sys, sokod
levels = ["#####|#@$.#|#####", sokod.read(sys.argv[1])[-1]]
results = sokod.solve_many(levels, jobs=2, objective="moves", time=3600)
print(next(results).status)
"""
    command = [sys.executable, "-c", script, levels_file]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (ended.stdout, ended.stderr, ended.returncode) == ("solved\n", "", 0)
