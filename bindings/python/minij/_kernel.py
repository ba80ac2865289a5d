"""The Jupyter kernel: each cell is typed at a J console."""

import sys
from contextlib import suppress
from typing import Any, ClassVar

from . import _native
from ._errors import Error
from ._host import Host, picture

try:
    from ipykernel.kernelapp import IPKernelApp
    from ipykernel.kernelbase import Kernel
    from IPython.core.error import StdinNotImplementedError
except ModuleNotFoundError as missing:
    sys.exit(f"The minij kernel needs {missing.name}: pip install 'minij[jupyter]'")

Reply = dict[str, Any]


class KernelHost(Host):
    """The front end that has sent the running cell."""

    def __init__(self, kernel: "JKernel") -> None:
        super().__init__()
        self.kernel = kernel
        self.is_silent = False

    def write(self, data: bytes, is_error: bool) -> None:
        if not self.is_silent:
            # Each stream gathers its text for a moment, which must not change the order.
            if is_error:
                sys.stdout.flush()
            super().write(data, is_error)
            if is_error:
                sys.stderr.flush()

    def ask(self) -> str:
        try:
            return str(self.kernel.raw_input())  # type: ignore[no-untyped-call]
        except StdinNotImplementedError:
            raise EOFError from None

    def read_to_end(self) -> bytes:
        return b""

    def shows_pictures(self) -> bool:
        return True

    def show_picture(self, svg: str) -> None:
        self.publish("display_data", {"data": picture(svg), "metadata": {}})

    def publish(self, kind: str, content: Reply) -> None:
        if not self.is_silent:
            self.flush()
            self.kernel.send_response(self.kernel.iopub_socket, kind, content)  # type: ignore[no-untyped-call]


class JKernel(Kernel):
    implementation = "minij"
    implementation_version = _native.VERSION
    banner = f"minij {_native.VERSION}. Type J, or )help for help."
    language_info: ClassVar[Reply] = {  # type: ignore[misc]
        "name": "J",
        "version": "9.7",
        "mimetype": "text/x-j",
        "file_extension": ".ijs",
        "pygments_lexer": "j",
    }

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)  # type: ignore[no-untyped-call]
        self.host = KernelHost(self)
        self.workspace = _native.Workspace(self.host)

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: dict[str, str] | None = None,
        allow_stdin: bool = False,
        **_: Any,
    ) -> Reply:
        self.host.is_silent, self._allow_stdin = silent, allow_stdin
        for stream in sys.stdout, sys.stderr:
            if hasattr(stream, "set_parent"):
                stream.set_parent(self.get_parent("shell"))  # type: ignore[no-untyped-call]
        count = {"execution_count": self.execution_count}
        try:
            self.workspace.enter(code)
        except KeyboardInterrupt:
            failure = _described(Error("attention interrupt", 1, "|attention interrupt\n"))
        except Error as error:
            failure = _described(error)
        else:
            return {"status": "ok", "payload": [], "user_expressions": {}, **count}
        self.host.publish("error", failure)
        return {"status": "error", **failure, **count}

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        length, words = self.workspace.complete(code[:cursor_pos])
        span = {"cursor_start": cursor_pos - length, "cursor_end": cursor_pos}
        return {"status": "ok", "matches": words, "metadata": {}, **span}

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: object = ()
    ) -> Reply:
        text = None
        with suppress(Error):
            text = self.workspace.describe(code[:cursor_pos], code[cursor_pos:])
        data = {"text/plain": text} if text else {}
        return {"status": "ok", "found": bool(text), "data": data, "metadata": {}}

    async def do_is_complete(self, code: str) -> Reply:
        if _native.is_complete(code):
            return {"status": "complete"}
        return {"status": "incomplete", "indent": ""}


def _described(error: Error) -> Reply:
    first, *rest = error.report.splitlines()
    return {
        "ename": error.kind,
        "evalue": first.removeprefix("|").removeprefix(error.kind).lstrip(": "),
        "traceback": [f"\x1b[31m{first}\x1b[0m", *rest],
    }


if __name__ == "__main__":
    IPKernelApp.launch_instance(kernel_class=JKernel)
