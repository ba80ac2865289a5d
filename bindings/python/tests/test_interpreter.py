"""Sentences, scripts, verbs, errors, input and output."""

import doctest
import gc
import io
import pickle
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import numpy as np
import pytest

import minij

TOP = Path(__file__).parents[3]


def test_the_manual_is_right():
    text = (TOP / "docs/python.md").read_text(encoding="utf-8").replace("\n```", "\n\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 10) == (0, True)
    assert doctest.testmod(minij).failed == 0


def test_a_script_defines_names_and_stops_at_its_first_error(j, capsys):
    with pytest.raises(minij.Error, match="domain error"):
        j.run("twice=: 3 : 0\r\n2 * y\r\n)\r\ntwice 4\r\n1 + 'a'\r\nlate=: 1")
    assert (j.eval("twice 21"), "late" in j, capsys.readouterr().out) == (42, False, "")


def test_a_sentence_may_follow_other_lines_and_have_a_body(j):
    assert j.eval("\n  a=: 6\r\n  f=: 3 : 0\n7 * y\n)\n  f a\n  ") == 42
    assert j.eval("0 : 0\n text\n)\n") == " text\n"
    assert j.verb("4 : 0\nx - y\n)")(5, 3) == j.verb("{{\nx - y\n}}")(5, 3) == 2


def test_names_are_items(j):
    j["a_other_"] = 5
    assert (j.eval("a_other_"), "a" in j, "Heron" in j, "1 +" in j) == (5, False, True, False)
    del j["a_other_"]
    for use in j.__getitem__, j.__delitem__:
        with pytest.raises(KeyError) as raised:
            use("a_other_")
        assert isinstance(raised.value, minij.Error)
    with pytest.raises(minij.Error, match="Heron is a verb"):
        j["Heron"]
    with pytest.raises(minij.Error, match="ill-formed name"):
        j["a [ b"] = 1


def test_verbs(j):
    assert j.verb("Heron")([3, 4, 5]) == 6
    assert j.verb("-")(5, 3) == 2
    assert j.verb("1:`(* $:@<:)@.*")(5) == 120
    assert j.verb("{{ x , ' ' , y }}")("it's", "NB. text") == "it's NB. text"
    with pytest.raises(TypeError, match="one or two"):
        j.verb("+")()
    for phrase, cause in ("1 2", "noun"), ("/", "adverb"), ("", "empty"), ("Heorn", "Heron"):
        with pytest.raises(minij.Error, match=cause):
            j.verb(phrase)


def test_a_verb_follows_its_name_and_runs_in_its_locale(j):
    j.run("f_other_=: 3 : 'n + y'\nn_other_=: 10\nn=: 20")
    f = j.verb("f_other_")
    assert f(1) == 11
    j.run("f_other_=: 3 : 'n - y'")
    assert f(1) == 9


def test_a_verb_keeps_its_workspace_and_frees_what_it_holds():
    f = minij.Interpreter().verb("+/")
    gc.collect()
    assert f([1, 2]) == 3
    j = minij.Interpreter()
    held = j.verb("{&(i. 1e6)")
    with_it = j.eval("7!:0 ''")
    del held
    assert with_it - j.eval("7!:0 ''") > 7e6


def test_an_error_has_its_class_and_report(j):
    with pytest.raises(minij.Error) as raised:
        j.eval("1 2 + 1 2 3")
    for error in raised.value, pickle.loads(pickle.dumps(raised.value)):
        assert (error.kind, error.number) == ("length error", 9)
        assert error.report.splitlines() == [
            "|length error: the shapes 2 and 3 do not agree",
            "|   1 2 + 1 2 3",
            "|       ^",
        ]
        assert str(error).startswith("length error: ")


@pytest.mark.parametrize(
    ("sentence", "kind"),
    [
        ("(1 + $:) 0", "stack error"),
        ("i. 1e13", "out of memory"),
        ("+/", "noun result was required"),
        ("0 : 0\nnever closed", "syntax error"),
        ("'mine' 13!:8 ] 200", "error 200"),
        ("exit 3", "exit"),
    ],
)
def test_the_workspace_survives(j, sentence, kind):
    j["a"] = 7
    with pytest.raises(minij.Error) as raised:
        j.eval(sentence)
    assert (raised.value.kind, j["a"]) == (kind, 7)


def test_exit_has_its_status(j):
    with pytest.raises(minij.Exit) as raised:
        j.run("exit 3")
    assert pickle.loads(pickle.dumps(raised.value)).status == 3


def test_interpreters_share_nothing():
    first, second = minij.Interpreter(), minij.Interpreter()
    first["a"], second["a"] = 1, 2
    first.run("b_z_=: 3")
    assert (first["a"], second["a"], "b" in second) == (1, 2, False)
    del first
    assert "b" not in minij.Interpreter()


def test_output_goes_to_pythons_streams(j, capsysbinary):
    j.run("echo 'é'\nstdout 255 { a.\nstdout 'x'\nstderr 'oh'")
    assert capsysbinary.readouterr() == ("é\n".encode() + b"\xffx", b"oh")


def test_a_character_may_be_written_in_parts(j, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.StringIO())
    j.run("stdout\"0 'é'")
    assert sys.stdout.getvalue() == "é"


def test_input_comes_from_pythons_stream(python):
    program = """
        j = minij.Interpreter()
        print([input(), j.eval("1!:1 ] 1"), j.eval("stdin ''")])
    """
    assert python(program, "a\nb\nc\nd") == "['a', 'b', 'c\\nd']\n"


def test_an_exception_in_a_stream_passes_through_try(j, monkeypatch):
    class Meddling:
        def write(self, text):
            j.eval("1")

    j.run("f=: 3 : 'while. do. try. echo y catch. end. end.'")
    monkeypatch.setattr(sys, "stdout", Meddling())
    with pytest.raises(RuntimeError, match="itself calling"):
        j.eval("f 1")
    assert j.eval("+/ i. 100000") == np.arange(100000).sum()


def test_the_command(tmp_path):
    script = tmp_path / "echo.ijs"
    script.write_text("echo ;:inv 2 }. ARGV\nexit 3", encoding="utf-8")

    def run(*arguments, given=""):
        command = [Path(sys.executable).with_name("minij"), *arguments]
        ended = subprocess.run(command, input=given.encode(), capture_output=True, check=False)
        return ended.returncode, ended.stdout.decode()

    assert run(script, "é", "-x") == (3, "é -x\n")
    assert run(given="6 * 7\n") == (0, "42\n")
    assert run("--version") == (0, f"minij {metadata.version('minij')}\n")
    assert run("--unknown")[0] == 2


def test_the_version_is_the_interpreters():
    assert f'version = "{minij.__version__}"\nedition' in (TOP / "Cargo.toml").read_text()


def test_numpy_is_imported_only_when_needed(python):
    program = """
        import sys
        j = minij.Interpreter()
        print(j.verb("+/")([1, 2]), "numpy" in sys.modules, j.eval("i. 2"))
    """
    assert python(program) == "3 False [0 1]\n"


def test_pcre2_is_the_bundled_one(j):
    j.run("require 'regex'")
    assert j.eval("'[0-9]+' rxall 'a12b345'") == ["12", "345"]
    assert b"libpcre2-8" not in Path(minij._native.__file__).read_bytes()
