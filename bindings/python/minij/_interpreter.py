"""The public classes."""

from typing import Any, overload

from . import _native
from ._host import Host


class Boxes(list[Any]):
    """A list that is boxes in J even if all its items are numbers: `Boxes([1, 2])` is `1;2`."""

    __slots__ = ()


class Verb:
    """A J verb as a function, from `Interpreter.verb`: `f(y)` is `f y`, and `f(x, y)` is `x f y`."""

    __slots__ = ("__weakref__", "_phrase", "_verb")
    _phrase: str
    _verb: _native.Verb

    def __init__(self, interpreter: "Interpreter", phrase: str, /) -> None:
        self._verb = interpreter._workspace.verb(phrase)
        self._phrase = phrase

    @overload
    def __call__(self, y: object, /) -> Any: ...
    @overload
    def __call__(self, x: object, y: object, /) -> Any: ...
    def __call__(self, *arguments: object) -> Any:
        if len(arguments) == 1:
            return self._verb.monad(arguments[0])
        if len(arguments) == 2:
            return self._verb.dyad(arguments[0], arguments[1])
        raise TypeError(f"a verb takes one or two arguments, not {len(arguments)}")

    def __repr__(self) -> str:
        return f"<minij.Verb {self._phrase}>"


class Interpreter:
    """A J workspace, whose nouns are its items: `j["a"] = 1`, `j["a"]`, `"a" in j`, `del j["a"]`.

    Any thread may use it, and calls take turns. J runs without the GIL.
    """

    def __init__(self) -> None:
        self._workspace = _native.Workspace(Host())

    def eval(self, sentence: str) -> Any:
        """Give the value of a sentence, which must be a noun. Other lines may go before it."""
        return self._workspace.eval(sentence)

    def run(self, script: str) -> None:
        """Run the lines of a script up to the first error. Results are not printed."""
        self._workspace.run(script)

    def verb(self, phrase: str) -> Verb:
        """Give a name or a phrase as a function. Names in it are looked up at each call."""
        return Verb(self, phrase)

    def interrupt(self) -> None:
        """Stop the call that another thread is making, if any. That call raises an `Error`."""
        self._workspace.interrupt()

    def __getitem__(self, name: str) -> Any:
        return self._workspace.get(name)

    def __setitem__(self, name: str, value: object) -> None:
        self._workspace.set(name, value)

    def __delitem__(self, name: str) -> None:
        self._workspace.erase(name)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self._workspace.has(name)

    # Python would otherwise iterate by asking for the items 0, 1, 2.
    __iter__ = None
