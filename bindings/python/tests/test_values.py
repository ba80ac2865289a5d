"""Values on their way to J and back."""

import array
import math
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import minij
from minij import Boxes

DTYPES = {
    "bool": ["?"],
    "i8": ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", ">i2", ">i8", ">u8"],
    "f8": ["f2", "f4", "f8", "g", ">f8"],
    "c16": ["c8", "c16", "G", ">c16"],
}
LAYOUTS = {
    "plain": lambda a: a,
    "transposed": lambda a: a.transpose(2, 0, 1),
    "columns first": np.asfortranarray,
    "stepped": lambda a: a[::-1, 1:, ::2],
    "broadcast": lambda a: np.broadcast_to(a[0], (2, 5, 3, 4)),
    "unaligned": lambda a: np.frombuffer(b"." + a.tobytes(), a.dtype, offset=1),
    "empty": lambda a: a[:, :0],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("back", "dtype"), [(b, d) for b in DTYPES for d in DTYPES[b]])
def test_arrays_of_any_dtype_and_layout(j, back, dtype, layout):
    j["a"] = given = LAYOUTS[layout]((np.arange(24) % 7).astype(dtype).reshape(2, 3, 4))
    assert_array_equal(j["a"], given.astype(back), strict=True)
    assert_array_equal(j.eval("+/ , a"), given.astype(back).sum())


@pytest.mark.parametrize(
    ("value", "phrase"),
    [
        (True, "1"),
        (-7, "_7"),
        (-(2**63), "_9223372036854775808"),
        (2**63, "2^63x"),
        (-(10**40), "-10^40x"),
        (0.5, "0.5"),
        (-math.inf, "__"),
        (1 - 2j, "1j_2"),
        (Fraction(-1, 3), "_1r3"),
        (Fraction(4), "8r3 * 3r2"),
        ("", "''"),
        ("é日😀\0", "'é日😀' , {. a."),
        (b"\xff\0", "255 0 { a."),
        (Boxes([2, 3]), "2;3"),
        (Boxes([]), "0 $ a:"),
        (Boxes(["ab", Boxes([2, Boxes([0.5])])]), "'ab' ; < 2 ; < , < 0.5"),
    ],
)
def test_values_that_come_back_as_they_went(j, value, phrase):
    j["a"] = value
    assert j.eval(f"a (-: *. =&(3!:0)) {phrase}") is True
    assert (type(j["a"]), j["a"]) == (type(value), value)


@pytest.mark.parametrize(
    ("value", "phrase"),
    [
        ([3, 4, 5], "3 4 5"),
        ((3, 4.5), "3 4.5"),
        (range(3), "i. 3"),
        ([], "i. 0"),
        ([True, False], "1 0"),
        ([2**70, 1], "2 ^ 70 0x"),
        ([2**70, 0.5], "2 ^ 70 _1"),
        ([Fraction(1, 3), 2, -math.inf], "1r3 2 _1r0"),
        ([np.int8(3), np.float32(0.5), np.array(2j)], "3 0.5 0j2"),
        ([[2, 3], [4, 5]], "2 3 ; 4 5"),
        ([2, "ab", [3, [4]]], "2 ; 'ab' ; < 3 ; , 4"),
        ([np.eye(2, dtype=bool), 3], "(= i. 2) ; 3"),
        ("a", ", 'a'"),
        (bytearray(b"ab"), "'ab'"),
        (array.array("h", [2, 3]), "2 3"),
        (np.uint64(2**64 - 1), "<: 2 ^ 64x"),
        (np.array([2**64 - 1, 1], "u8"), "(<: 2 ^ 64x) , 1"),
        (np.array([2, 3], object), "2 3x"),
        (np.array([["ab", "é1"]]), ",: 'ab' ; 'é1'"),
        (np.array([[b"a", b"b"]]), ",: 'ab'"),
        (np.array([0, 2, 255], "u1").view(bool), "0 1 1"),
        (np.ma.array([2, 3]), "2 3"),
    ],
)
def test_values_that_take_the_nearest_form(j, value, phrase):
    j["a"] = value
    assert j.eval(f"a (-: *. =&(3!:0)) {phrase}") is True


@pytest.mark.parametrize(
    "phrase",
    [
        "2 2 $ 1 2 3 4x",
        "1r3 _ 2",
        "2 2 $ 1;2;3;4",
        "2 2 $ 1 2 ; 3 4",
        "< 5",
        "< < i. 2 3",
        "0 3 $ a:",
        "16 16 $ a.",
        "2 2 $ 10 u: 955 0 128512 32",
        "(30 $ 1) $ 7",
    ],
)
def test_nouns_survive_a_visit_to_python(j, phrase):
    j["a"] = j.eval(phrase)
    assert j.eval(f"a (-: *. =&(3!:0)) {phrase}") is True


def test_wide_characters_become_strings(j):
    assert j.eval("7 u: 'é😀'") == j.eval("9 u: 'é😀'") == "é😀"
    assert j.eval("u: 55357") == "\ud83d"


def test_special_floats_keep_their_bits(j):
    j["a"] = given = np.array([np.nan, -0.0, np.inf, 5e-324])
    assert j["a"].tobytes() == given.tobytes()


def endless_list():
    items = []
    items.append(items)
    return items


@pytest.mark.parametrize(
    ("value", "error", "cause"),
    [
        (None, TypeError, "NoneType"),
        ([1, {}], TypeError, "dict"),
        (Decimal("0.1"), TypeError, "Decimal"),
        (np.array([1], "m8[s]"), TypeError, "timedelta"),
        (np.datetime64("2000-01-01"), TypeError, "datetime"),
        (np.zeros(2, "i4,f8"), TypeError, "dtype"),
        (np.ma.array([1, 2], mask=[0, 1]), ValueError, "masked"),
        ([2**53 + 1, 0.5], ValueError, "9007199254740993 would be rounded"),
        ([Fraction(1, 3), 1j], ValueError, "1/3 would be rounded"),
        ([10**400, 0.5], ValueError, "would be rounded"),
        ("\ud800", UnicodeError, "surrogates"),
        (np.broadcast_to(0, (10**6, 10**7)), minij.Error, "out of memory"),
        pytest.param(endless_list(), ValueError, "contains itself", id="endless"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isascii() else "",
)
def test_a_value_that_does_not_fit_leaves_the_name_alone(j, value, error, cause):
    j["a"] = 7
    with pytest.raises(error, match=cause):
        j["a"] = value
    assert j["a"] == 7


@pytest.mark.skipif(np.finfo("g").nmant <= 52, reason="long doubles are doubles here")
def test_long_doubles_are_not_rounded(j):
    for value in np.longdouble(1) / 3, np.array([1j], "G") / 3, np.longdouble(10) ** 400:
        with pytest.raises(ValueError, match="would round"):
            j["a"] = value


@pytest.mark.parametrize(
    ("phrase", "error", "cause"),
    [
        ("s: ' a b'", TypeError, "symbols"),
        ("$. 0 1", TypeError, "sparse"),
        ("10 u: 2000000", ValueError, "no character"),
        ("<^:100000 ] 1", ValueError, "nest"),
        ("0 4e18 4e18 $ 2", ValueError, "too big"),
    ],
)
def test_nouns_that_python_cannot_hold(j, phrase, error, cause):
    with pytest.raises(error, match=cause):
        j.eval(phrase)


def test_the_two_sides_share_no_memory(j):
    j["a"] = given = np.arange(1000)
    given[0] = -1
    taken = j["a"]
    taken[1] = -1
    j.run("a=: _1 (2}) a")
    assert (taken[:3].tolist(), j["a"][:3].tolist()) == ([0, -1, 2], [0, 1, -1])


@pytest.mark.parametrize("dtype", ["?", "i2", "u8", "f4", "f8"])
def test_numpy_makes_no_copy_on_the_way_in(j, dtype):
    given = np.ones((1000, 2000), dtype).T[::2]
    j["a"] = given[:1]
    tracemalloc.start()
    j["a"] = given
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < given.size / 5
