"""Random J sentences, for comparing one interpreter with another.

Arguments are small, so that each sentence runs at once. Verbs whose arguments must be counts,
indices or masks mostly get those, since a sentence that fails says little.
"""
import math
import random
from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def spellings(text: str) -> list[str]:
    return text.split()


NUMERIC = ["boolean", "integer", "integer", "integer", "natural", "natural", "float", "float",
           "complex", "extended", "rational"]
ANY = NUMERIC + ["character", "character", "box", "box"]

ATOMIC_MONADS = spellings("+ - * % ^ ^. %: | ! <. >. <: >: +: -: *: -. +. *. j. o. r. x:")
ATOMIC_DYADS = spellings("+ - * % ^ ^. %: | ! <. >. < <: = ~: >: > +. *. +: *: j. r.")
ARRAY_MONADS = spellings('# $ , ,. ,: ; < > = ~. ~: {. {: }. }: |. |: /: \\: ": e. L. [ ] #. #: {:: { '
                         "%. p.. A. C.")
COUNTING_MONADS = spellings("i. i: I. p: q: u: ?. A. C. #:")
JOINS = spellings(", ,. ,: ; -. -: e. E. i. i: I. /: \\: [ ]")
NUMERIC_DYADS = spellings("#. #: p. p.. %.")
SELECTIONS = spellings('$ # {. }. { |. |: A. C. {:: o. ": q: ?. |.!.9 {.!.7 $!.0 #!.5')
OPERAND_MONADS = spellings("+ - * % | <. >. <: >: +: -: *: -. # $ , ,. ,: < > ~. ~: {. {: }. }: |. |: /: ]")
OPERAND_DYADS = spellings("+ - * % | <. >. < <: = ~: > +. *. , ,. ,: ; -. -: e. i. [ ]")
REDUCERS = spellings("+ - * % <. >. +. *. = ~: < , ,. ; | [ ]")
INVERTIBLE = spellings("> < >: <: +: -: - % *: |. |: ,: (+/\\) (2&+) (3&*) (1&|.) #: ^.")
RANKS = ["0", "1", "2", "_1", "_", "0 1", "1 0", "1 _", "_ 1", "0 _", "_2", "2 1"]


def spell(number: float) -> str:
    return str(number).replace("-", "_")


class Generator:
    """Makes the same sentences from the same seed."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.families: dict[str, Callable[[], str]] = {
            "atomic-monads": self.atomic_monad,
            "atomic-dyads": self.atomic_dyad,
            "array-monads": self.array_monad,
            "search-and-join": self.join,
            "select-and-shape": self.selection,
            "amend": self.amend,
            "partitions": self.partition,
            "derived-monads": lambda: f"{self.monad(2)} {self.noun(ANY)}",
            "derived-dyads": lambda: self.between(self.dyad(2), ANY),
            "verb-display": lambda: self.pick([self.monad, self.dyad])(3),
        }

    def sentence(self, family: str) -> str:
        """A sentence that shows its result or, now and then, the result's shape."""
        text = self.families[family]()
        return f"$ {text}" if family != "verb-display" and self.chance(0.15) else text

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, choices: Sequence[T]) -> T:
        return self.random.choice(choices)

    # Nouns

    def shape(self) -> list[int]:
        rank = self.pick([0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 4])
        longest = [0, 6, 4, 3, 2][rank]
        return [0 if self.chance(0.07) else self.random.randint(1, longest) for _ in range(rank)]

    def number(self, kind: str) -> str:
        between = self.random.randint
        if kind == "boolean":
            return str(between(0, 1))
        if kind == "natural":
            return str(between(0, 6))
        if kind == "float":
            return spell(between(-900, 1500) / self.pick([4, 10, 100]))
        if kind == "extreme":
            return self.pick(spellings("_ __ 0 1 _3 1e10 2.5e_4 4294967296 123456789 0.5"))
        if kind == "complex":
            return f"{spell(between(-4, 5))}j{spell(between(-3, 4))}"
        if kind == "rational":
            return f"{spell(between(-6, 9))}r{between(1, 7)}"
        return spell(between(-9, 12)) + ("x" if kind == "extended" else "")

    def array(self, kind: str, shape: list[int], depth: int = 2) -> str:
        count = min(max(math.prod(shape), 1), 4 if kind == "box" else 7)
        if kind == "character":
            atoms = "'" + "".join(self.pick("abcde x1") for _ in range(count)) + "'"
        elif kind == "box":
            atoms = ",".join(f"(<{self.contents(depth)})" for _ in range(count))
        else:
            atoms = " ".join(self.number(kind) for _ in range(count))
        if not shape or (shape == [count] and count > 1):
            return f"({atoms})"
        return f"({' '.join(map(str, shape))}${atoms})"

    def contents(self, depth: int) -> str:
        kind = self.pick(["integer", "integer", "float", "character"] + ["box"] * (depth > 1))
        return self.array(kind, self.shape()[:2], depth - 1)

    def noun(self, kinds: list[str]) -> str:
        return self.array(self.pick(kinds), self.shape())

    def between(self, verb: str, kinds: list[str]) -> str:
        """The verb between two nouns, which mostly agree in shape and in type."""
        shape, kind = self.shape(), self.pick(kinds)
        other = self.pick([shape, shape, shape[:1], shape[1:], [], self.shape()])
        related = self.pick(NUMERIC) if kind in NUMERIC and self.chance(0.5) else kind
        nouns = [self.array(kind, shape), self.array(self.pick(kinds) if self.chance(0.1) else related, other)]
        self.random.shuffle(nouns)
        return f"{nouns[0]} {verb} {nouns[1]}"

    def counts(self, low: int = -3, high: int = 4) -> str:
        length = self.pick([None, None, None, 0, 1, 2, 2, 3])
        atoms = " ".join(spell(self.random.randint(low, high)) for _ in range(length or 1))
        return f"({atoms})" if length is None else f"({length}${atoms})"

    def selector(self) -> str:
        """A left argument of `{` or `}`: indices, or boxes of them."""
        axes = [self.pick([self.counts(-1, 1), self.counts(0, 2), "a:", f"(<{self.counts(0, 1)})"])
                for _ in range(self.random.randint(1, 2))]
        return self.pick([self.counts(-2, 2), f"(<{self.counts(-1, 1)})",
                          "(<" + ",".join(f"(<{axis})" for axis in axes) + ")"])

    # Verbs

    def monad(self, depth: int) -> str:
        if depth == 0 or self.chance(0.1):
            return f"({self.pick(OPERAND_MONADS)})"
        u, v, dyad = self.monad(depth - 1), self.monad(self.pick([0, depth - 1])), self.dyad(depth - 1)
        reducer, constant = f"({self.pick(REDUCERS)})", self.array("integer", self.shape()[:1])
        return "(" + self.pick([
            f"{reducer}/", f"{dyad}/", f"{reducer}/\\", f"{reducer}/\\.", f"{u}\\", f"{u}\\.", f"{u}/.",
            f"{dyad}~", f'{u}"({self.pick(RANKS)})', f"{u}{self.pick(['@', '@:', '&', '&:'])}{v}",
            f"{u}{self.pick(['&.', '&.:'])}({self.pick(INVERTIBLE)})", f"{constant}&{dyad}", f"{dyad}&{constant}",
            f"{u} {dyad} {v}", f"{dyad} {u}", f"[: {u} {v}", f"{constant} {dyad} {u}",
            f"{u}^:{self.counts(0, 3)}", f"({self.pick(INVERTIBLE)})^:(_1)", f"{u}L:({self.pick('01')})",
            f"{u}S:(0)", f"{u};.({self.pick(['1', '2', '_1', '_2', '0'])})", f"{u}`{v}@.(2|#)", f"{u} ::{v}",
            f"{reducer}`{dyad}/", f"{u}`{v}`:(0)", f"{reducer}/ .{self.pick([' *', ' +'])}",
            f"{u} {self.pick(['F..', 'F.:', 'F:.', 'F::'])} {reducer}",
        ]) + ")"

    def dyad(self, depth: int) -> str:
        if depth == 0 or self.chance(0.1):
            return f"({self.pick(OPERAND_DYADS)})"
        u, v, monad = self.dyad(depth - 1), self.dyad(0), self.monad(depth - 1)
        return "(" + self.pick([
            f"{u}/", f"{u}~", f'{u}"({self.pick(RANKS)})', f"{monad}{self.pick(['@', '@:'])}{u}",
            f"{u}{self.pick(['&', '&:'])}{monad}", f"{u}{self.pick(['&.', '&.:'])}({self.pick(INVERTIBLE)})",
            f"{u} {v} {self.dyad(0)}", f"{u} {monad}", f"[: {monad} {u}", f"{u}^:{self.counts(0, 2)}",
            f"{u}L:(0)", f"({self.pick(REDUCERS)})/ . {v}", f"{u}`{v}@.(<&#)", f"{u} ::{v}",
            f"{monad} {self.pick(['F..', 'F:.', 'F::'])} {v}",
        ]) + ")"

    # Families

    def atomic_monad(self) -> str:
        verb = self.pick(ATOMIC_MONADS)
        return f"{verb} {self.noun(NUMERIC + ['extreme'])}"

    def atomic_dyad(self) -> str:
        if self.chance(0.05):
            return self.between(f"({self.random.randint(16, 31)} b.)", ["integer", "natural", "boolean"])
        verb = self.pick(ATOMIC_DYADS)
        # Extended powers and binomials of huge numbers would take long.
        return self.between(verb, NUMERIC + ["extreme", "character"] * (verb not in "^!%:"))

    def array_monad(self) -> str:
        if self.chance(0.2):
            return f"{self.pick(COUNTING_MONADS)} {self.counts(-1, 5)}"
        return f"{self.pick(ARRAY_MONADS)} {self.array(self.pick(ANY), self.shape()[:3])}"

    def join(self) -> str:
        return self.between(self.pick(JOINS), ANY)

    def selection(self) -> str:
        if self.chance(0.2):
            return self.between(self.pick(NUMERIC_DYADS), NUMERIC)
        if self.chance(0.15):
            return f"{self.selector()} {{ {self.noun(ANY)}"
        verb = self.pick(SELECTIONS)
        return f"{self.counts(self.pick([-3, 0]))} ({verb}) {self.noun(ANY)}"

    def amend(self) -> str:
        kind = self.pick(ANY)
        new = self.array(kind, self.pick([[], [], self.shape()[:1]]))
        return f"{new} {self.selector()}}} {self.array(kind, self.shape() or [4])}"

    def partition(self) -> str:
        shape = self.shape() or [5]
        verb = self.pick(["(<)", "(<)", "(#)", f"({self.pick(REDUCERS)}/)", self.monad(0), self.monad(1)])
        size, keys = spell(self.random.randint(-3, 4)), self.array(self.pick(ANY), shape[:1])
        left = self.pick([
            f"({size}) {verb}\\", f"({size}) {verb}\\.", f"{keys} {verb}/.", f"{keys} {self.dyad(0)}/..",
            f"{self.array('boolean', shape[:1])} {verb};.({self.pick(['1', '2', '_1', '_2'])})",
            f"{self.counts(-2, 3)} {verb};.({self.pick(['0', '3', '_3'])})",
            f"({self.counts(1, 2)},:{self.counts(1, 3)}) {verb};.({self.pick(['0', '3', '_3'])})",
        ])
        return f"{left} {self.array(self.pick(ANY), shape)}"
