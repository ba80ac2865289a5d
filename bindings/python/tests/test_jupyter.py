"""The kernel, the magics and the example notebook, through Jupyter's own clients."""

from pathlib import Path

import jupyter_kernel_test
import nbclient
import nbformat
import pytest
from jupyter_client.manager import start_new_kernel

PATIENCE = 120


class TestProtocol(jupyter_kernel_test.KernelTests):
    kernel_name = "minij"
    language_name = "J"
    file_extension = ".ijs"
    code_hello_world = "echo 'hello, world'"
    code_stderr = "0 0 $ stderr 'oh'"
    code_generate_error = "1 + 'a'"
    code_inspect_sample = "/:"
    completion_samples = ({"text": "Hero", "matches": {"Heron"}},)
    complete_code_samples = ("1 + 2", "f=: 3 : 0\ny\n)", ")help")
    incomplete_code_samples = ("f=: 3 : 0\ny", "f=: {{")
    code_display_data = ({"code": "plot *: i. 5", "mime": "image/svg+xml"},)


class Front:
    """A front end, with a kernel of its own."""

    def __init__(self, name, folder):
        self.manager, self.client = start_new_kernel(PATIENCE, name, cwd=folder)
        self.folder = folder

    def run(self, code, on_output=None, **options):
        """Gives what a cell shows, as pairs of a kind and a text."""
        shown = []

        def note(message):
            match message["content"]:
                case {"name": kind, "text": text}:
                    if shown and shown[-1][0] == kind:
                        text = shown.pop()[1] + text
                case {"data": {"image/svg+xml": svg}}:
                    kind, text = "picture", svg[:4]
                case {"data": {"text/plain": text}}:
                    kind = "result"
                case {"ename": kind, "traceback": lines}:
                    text = "\n".join(lines)
                case _:
                    return
            shown.append((kind, text))
            if on_output and kind == "stdout":
                on_output()

        options = {"allow_stdin": False, "stop_on_error": False, **options}
        self.client.execute_interactive(code, output_hook=note, timeout=PATIENCE, **options)
        return shown

    def completed(self, code):
        reply = self.client.complete(code, reply=True, timeout=PATIENCE)["content"]
        return [code[: reply["cursor_start"]] + word for word in reply["matches"]]

    def described(self, code):
        cursor, code = code.index("¦"), code.replace("¦", "")
        reply = self.client.inspect(code, cursor, reply=True, timeout=PATIENCE)["content"]
        return reply["data"].get("text/plain")

    def close(self):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    front = Front("minij", tmp_path_factory.mktemp("kernel"))
    yield front
    front.close()


@pytest.fixture(scope="module")
def ipython(tmp_path_factory):
    front = Front("python3", tmp_path_factory.mktemp("ipython"))
    assert front.run("%load_ext minij") == []
    yield front
    front.close()


def test_a_cell_shows_all_in_order_up_to_its_first_error(kernel):
    *shown, (kind, report) = kernel.run("1\nplot i. 3\n2\n0 0 $ stderr 'oh'\n3\n1 2 + 1 2 3\n4")
    assert [text for _, text in shown] == ["1\n", "<svg", "2\n", "oh", "3\n"]
    assert (kind, report.splitlines()[1:]) == ("length error", ["|   1 2 + 1 2 3", "|       ^"])
    assert kernel.run("5") == [("stdout", "5\n")]


def test_definitions_span_lines_and_must_be_closed(kernel):
    assert kernel.run("f=: 3 : 0\n+: y\n)\ng=: {{\n>: y\n}}\nf g 2") == [("stdout", "6\n")]
    [(kind, report)] = kernel.run("h=: 3 : 0\ny", allow_stdin=True)
    assert (kind, "no closing )" in report) == ("syntax error", True)


def test_output_streams_and_an_interrupt_keeps_the_names(kernel):
    cell = "kept=: 7\n3 : 'echo y while. do. end.' 1\nkept=: 8"
    shown = kernel.run(cell, on_output=kernel.manager.interrupt_kernel)
    assert [kind for kind, _ in shown] == ["stdout", "attention interrupt"]
    assert kernel.run("kept") == [("stdout", "7\n")]


def test_exit_ends_only_the_cell(kernel):
    assert [kind for kind, _ in kernel.run("kept=: 9\nexit 2\n1")] == ["exit"]
    assert kernel.run("kept") == [("stdout", "9\n")]


def test_a_silent_cell_shows_nothing(kernel):
    assert kernel.run("1\nplot i. 3\n1 + 'a'", silent=True) == []


def test_a_huge_result_is_cut(kernel):
    [(_, text)] = kernel.run("i. 1000 1000")
    assert len(text) < 20000
    assert "shape 1000 1000" in text


def test_input_is_asked_of_the_front_end(kernel):
    shown = kernel.run(
        "|. 1!:1 ] 1", allow_stdin=True, stdin_hook=lambda _: kernel.client.input("abc")
    )
    assert shown == [("stdout", "cba\n")]


def test_the_consoles_commands(kernel):
    [(_, text)] = kernel.run("mean=: +/ % #\n)names\n)explain mean 1 2 6\n)help /:")
    assert all(part in text.lower() for part in ("mean", "divide", "grade"))
    kernel.run("6 * 7\n)save typed.ijx")
    assert (kernel.folder / "typed.ijx").read_text("utf-8").endswith("   6 * 7\n42\n")


def test_completion(kernel):
    kernel.run("zebra=: 1")
    (kernel.folder / "données.csv").touch()
    assert kernel.completed("'é😀' ; zeb") == ["'é😀' ; zebra"]
    assert kernel.completed("fread 'donné") == ["fread 'données.csv"]
    assert kernel.completed(")voc") == [")vocabulary "]


def test_inspection(kernel):
    kernel.run("table=: i. 2 3")
    assert "shape 2 3" in kernel.described("'é😀'\n1 + ta¦ble")
    assert "grade" in kernel.described("/:¦ 3 1 2").lower()
    assert kernel.described("1!:1¦ <'a'").startswith("1!:1 ")
    for nothing in "¦", "12¦", "unknown¦", "NB. ¦", "'é¦":
        assert kernel.described(nothing) is None


def test_the_magics_share_a_workspace_with_python(ipython):
    ipython.run("a, b = [1, 2, 3], 10")
    shown = ipython.run("%%j -i a b -o c\nc=: b * a\n$ c\nplot c")
    assert shown == [("stdout", "3\n"), ("picture", "<svg")]
    cell = "last = %j {: $a {{ x }} b\nj = %j\nc.tolist(), last, j['b']"
    assert ipython.run(cell) == [("result", "([10, 20, 30], 3, 10)")]


def test_the_magic_reports_errors_as_j_does(ipython):
    [(_, report)] = ipython.run("%%j\n1 2 + 1 2 3")
    assert report.splitlines()[1:] == ["|   1 2 + 1 2 3", "|       ^"]
    assert "no variable absent" in ipython.run("%%j -i absent\n1")[0][1]
    assert "usage" in ipython.run("%%j -x\n1")[0][1]


def test_the_magic_is_interrupted(ipython):
    cell = "%%j\n3 : 'echo y while. do. end.' 1"
    shown = ipython.run(cell, on_output=ipython.manager.interrupt_kernel)
    assert [kind for kind, _ in shown] == ["stdout", "KeyboardInterrupt"]


def test_the_magics_complete(ipython):
    for start in "%%j\n1\n2 * ", "%%j\n+/", "%%j\nx=.", "import os\nx = %j 1 + ":
        assert ipython.completed(start + "Hero") == [start + "Heron"]
    assert ipython.completed("Hero") == []


def test_the_example_notebook(tmp_path):
    notebook = nbformat.read(Path(__file__).parents[3] / "examples/python.ipynb", 4)

    def shown():
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        return "".join(output.get("text") or output.data["text/plain"] for output in outputs)

    stored = shown()
    nbclient.execute(notebook, cwd=tmp_path, timeout=PATIENCE)
    assert shown() == stored
    assert "<picture>" in stored
