"""Times calls and transfers in minij and, if it is installed, in jlanguage.

Usage: python bindings/python/benchmark.py
"""

import importlib
import importlib.util
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np

import minij

Cases = dict[str, Callable[[], object]]

LIST = [3, 4, 5]
SMALL = np.array(LIST)
LARGE = np.random.default_rng(0).random((1000, 1000))
LOOP = "loop=: 3 : 't=. 0 for_i. i. y do. t=. t + 3 | i end. t'"


def cases(
    evaluate: Callable[[str], object],
    assign: Callable[[str, object], object],
    verb: Callable[[str], Callable[..., object]],
    given: Callable[[Any], object],
) -> Cases:
    """The same work for either package. `given` puts an array in the form that a package takes."""
    add, total, loop = verb("+"), verb("+/"), verb("loop")
    assign("large", given(LARGE))
    return {
        "eval of 1 + 2": lambda: evaluate("1 + 2"),
        "a verb on two numbers": lambda: add(1, 2),
        "a verb on a list of 3": lambda: total(LIST),
        "a verb on an array of 3": lambda: total(given(SMALL)),
        "eval that gives an array of 3": lambda: np.asarray(evaluate("i. 3")),
        "a million floats to J": lambda: assign("a", given(LARGE)),
        "the same, transposed": lambda: assign("a", given(LARGE.T)),
        "a million floats from J": lambda: np.asarray(evaluate("large")),
        "a loop of 100,000 steps": lambda: loop(100_000),
    }


def of_minij() -> Cases:
    j = minij.Interpreter()
    j.run(LOOP)
    return cases(j.eval, j.__setitem__, j.verb, lambda array: array)


def of_jlanguage() -> Cases:
    j = importlib.import_module("jlang.core").J()
    j.run(LOOP)
    return cases(j.pyval, j.__setitem__, j.fn, np.ndarray.tolist)


def microseconds(work: Callable[[], object]) -> float:
    """The best of five rounds, each of about 20 ms or one call."""
    calls = max(1, int(0.02 / min(timeit.repeat(work, number=1, repeat=2))))
    return min(timeit.repeat(work, number=calls, repeat=5)) / calls * 1e6


def main() -> None:
    packages = {"minij": of_minij()}
    if importlib.util.find_spec("jlang"):
        packages["jlanguage"] = of_jlanguage()
    print(f"{'microseconds':32}" + "".join(f"{name:>12}" for name in packages))
    for name in packages["minij"]:
        results = [package[name]() for package in packages.values()]
        if not all(np.array_equal(np.asarray(it), np.asarray(results[0])) for it in results):
            raise SystemExit(f"the packages disagree on {name}")
        times = [microseconds(package[name]) for package in packages.values()]
        print(f"{name:32}" + "".join(f"{time:12,.1f}" for time in times), flush=True)
    print(f"{'for scale, a copy by NumPy':32}{microseconds(LARGE.copy):12,.1f}")


if __name__ == "__main__":
    main()
