"""Threads, signals and forks."""

import os
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import minij

FOREVER = "3 : 'echo y while. do. try. y=. -y catch. end. end.' 1"
on_unix = pytest.mark.skipif(os.name != "posix", reason="it needs signals or fork")


@pytest.fixture
def echoed(monkeypatch):
    """Gives a function that starts to watch the output, and gives an event for the first write."""

    class Output(threading.Event):
        def write(self, text):
            self.set()

    def watch():
        monkeypatch.setattr(sys, "stdout", Output())
        return sys.stdout

    return watch


def test_python_and_other_interpreters_run_while_j_does(j, echoed):
    started = echoed()
    with ThreadPoolExecutor() as pool:
        endless = pool.submit(j.eval, FOREVER)
        assert started.wait(60)
        waiting = pool.submit(j.eval, "+/ i. 100000")
        assert minij.Interpreter().eval("6 * 7") == 42
        assert not endless.done()
        j.interrupt()
        assert endless.exception(60).kind == "attention interrupt"
        assert waiting.result(60) == 4999950000


def test_an_interrupt_of_nothing_is_forgotten(j):
    j.interrupt()
    assert j.eval("3 : 'for. i. 1000 do. y=. >: y end.' 0") == 1000


def test_interpreters_move_between_threads():
    interpreters = [minij.Interpreter() for _ in range(3)]
    for j in interpreters:
        j["count"] = 0

    def work(number):
        j = interpreters[number % 3]
        j.run(f"f{number}=: {{{{ {number} + +/@:*: +/\\^:_1 +/\\ y }}}}\ncount=: >: count")
        return j.verb(f"f{number}")([1, 2, 3]) - number

    for batch in range(5):
        with ThreadPoolExecutor(4) as pool:
            assert set(pool.map(work, range(60 * batch, 60 * batch + 60))) == {14}
    assert [j["count"] for j in interpreters] == [100] * 3


def test_an_interpreter_outlives_its_thread_and_is_freed_on_another():
    def make():
        j = minij.Interpreter()
        j.run("f=: +/@:*:")
        return [j, j.verb("f")]

    with ThreadPoolExecutor(1) as pool:
        made = pool.submit(make).result()
    assert made[1]([3, 4]) == 25
    with ThreadPoolExecutor(1) as pool:
        pool.submit(made.clear).result()
    assert "f" not in minij.Interpreter()


def test_a_search_sees_what_another_thread_has_changed(j):
    j.run("t=: 7 * i. 300\nfind=: 3 : 'for. i. 200 do. r=. t i. y end.'")
    assert j.eval("find 1") == 300
    with ThreadPoolExecutor(1) as pool:
        pool.submit(j.run, "t=: 1 (5)} t\nt i. 1").result()
    assert j.eval("find 1") == 5


def test_no_new_thread_local_ties_an_interpreter_to_its_thread():
    """One that holds a name, an array or a verb belongs in src/runtime/commons.rs."""
    harmless = {
        "CURRENT",
        "DROP_DEPTH",
        "FLOOR",
        "FREE",
        "LEFT",
        "METER",
        "POSTPONED",
        "SCRATCH",
        "SEGMENTS",
    }
    seen_to = {"COMMONS", "IS_PREPARED", "MEMORIES", "PATTERNS"}
    found = set()
    for file in (Path(__file__).parents[3] / "src").rglob("*.rs"):
        if file.stem == "wasm":
            continue
        blocks = re.findall(
            r"thread_local!(?:\(.*?\);| \{.*?\n *\}\n)", file.read_text("utf-8"), re.DOTALL
        )
        found.update(re.findall(r"static (\w+):", "".join(blocks)))
    assert "COMMONS" in found
    assert found <= harmless | seen_to


def test_a_small_stack_is_no_danger(python):
    program = """
        import threading
        def work():
            j = minij.Interpreter()
            j["a"] = j.eval("<@,^:900 ] 1")
            j.run("f=: " + "-@" * 900 + "-")
            try:
                j.eval("(1 + $:) 0")
            except minij.Error as error:
                print(error.kind, j.eval("L. a"), j.eval("f 2"))
        threading.stack_size(1 << 18)
        threading.Thread(target=work).start()
    """
    assert python(program) == "stack error 900 -2\n"


def test_python_ends_while_j_runs_on_a_daemon(python):
    program = """
        import io, sys, threading, time
        sys.stdout = io.StringIO()
        script = "3 : 'while. do. echo y end.' 1"
        threading.Thread(target=minij.Interpreter().run, args=[script], daemon=True).start()
        while not sys.stdout.tell():
            time.sleep(0.01)
        print("ended", file=sys.__stdout__, flush=True)
    """
    assert python(program).startswith("ended\n")


CTRL_C = """
    import os, signal, subprocess
    signal.signal(signal.SIGINT, signal.default_int_handler)
    j = minij.Interpreter()
    j["a"] = 7
    def attempt(sentence):
        try:
            subprocess.Popen(f"sleep 0.5; kill -INT {os.getpid()}", shell=True)
            j.eval(sentence)
        except (KeyboardInterrupt, minij.Error) as error:
            print(type(error).__name__, j["a"])
"""


@on_unix
def test_ctrl_c_stops_j_each_time(python):
    program = """
    attempt("3 : 'while. do. try. y=. -y catch. end. end.' 1")
    attempt("6!:3 ] 1000")
    attempt("2!:0 'sleep 1000'")
    attempt("(,~@<)^:25 ] 1")
    """
    assert python(CTRL_C + program) == "KeyboardInterrupt 7\n" * 4


@on_unix
def test_a_programs_own_handler_of_ctrl_c_is_called(python):
    program = """
    signal.signal(signal.SIGINT, lambda *_: print("handled"))
    attempt("6!:3 ] 1000")
    signal.raise_signal(signal.SIGINT)
    """
    assert python(CTRL_C + program) == "handled\nError 7\nhandled\n"


@on_unix
def test_a_forked_process_has_the_workspace_and_ctrl_c(python):
    program = """
    large = "+/ /:~ <. %: i. 2e6"
    expected = j.eval(large)
    if os.fork() == 0:
        print(j.eval(large) == expected, flush=True)
        attempt("6!:3 ] 1000")
    else:
        assert os.wait()[1] == 0
    """
    assert python(CTRL_C + program) == "True\nKeyboardInterrupt 7\n"


@on_unix
def test_an_interpreter_that_was_busy_at_a_fork_says_so(python):
    program = """
        import io, os, sys, threading, time
        j, sys.stdout = minij.Interpreter(), io.StringIO()
        threading.Thread(target=j.run, args=["echo 1\\n6!:3 ] 1000"], daemon=True).start()
        while not sys.stdout.tell():
            time.sleep(0.01)
        if os.fork() == 0:
            try:
                j.eval("1")
            except RuntimeError as error:
                print(error, minij.Interpreter().eval("6 * 7"), file=sys.__stdout__, flush=True)
        else:
            assert os.wait()[1] == 0
    """
    assert python(program).endswith("was forked 42\n")
