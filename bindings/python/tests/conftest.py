import subprocess
import sys
import textwrap

import pytest

import minij


@pytest.fixture
def j():
    return minij.Interpreter()


@pytest.fixture
def python():
    """Runs a program in a process of its own, which must end well. Gives what it has printed."""

    def run(program, given=""):
        command = [sys.executable, "-c", "import minij\n" + textwrap.dedent(program)]
        ended = subprocess.run(
            command, input=given, capture_output=True, text=True, timeout=120, check=False
        )
        assert ended.returncode == 0, ended.stderr
        return ended.stdout

    return run


@pytest.fixture(scope="session", autouse=True)
def home_of_jupyter(tmp_path_factory):
    """Keeps the tests away from the user's own kernels, settings and history."""
    with pytest.MonkeyPatch.context() as patch:
        for name in "IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR":
            patch.setenv(name, str(tmp_path_factory.mktemp(name.lower())))
        yield
