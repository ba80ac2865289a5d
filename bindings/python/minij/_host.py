"""Where an interpreter's text and pictures go, and where its input comes from."""

import codecs
import shutil
import sys

NOTEBOOK_SCREEN = 160, 60
"""The columns and rows to which a huge result is cut in a notebook."""


class Host:
    """Python's standard streams as they are at each moment, and IPython's display if it has one."""

    def __init__(self) -> None:
        # A write may end in the middle of a character.
        decoder = codecs.getincrementaldecoder("utf-8")
        self._decoders = decoder("replace"), decoder("replace")

    def write(self, data: bytes, is_error: bool) -> None:
        stream = sys.stderr if is_error else sys.stdout
        if stream is None:
            return
        buffer = getattr(stream, "buffer", None)
        try:
            text = data.decode() if buffer else self._decoders[is_error].decode(data)
        except UnicodeDecodeError:
            stream.flush()
            stream.buffer.write(data)
        else:
            stream.write(text)

    def flush(self) -> None:
        if sys.stdout is not None:
            sys.stdout.flush()

    def ask(self) -> str:
        return input()

    def read_line(self) -> bytes | None:
        try:
            return self.ask().encode(errors="surrogateescape")
        except EOFError:
            return None

    def read_to_end(self) -> bytes:
        return sys.stdin.read().encode(errors="surrogateescape") if sys.stdin else b""

    def screen(self) -> tuple[int, int] | None:
        if self.shows_pictures():
            return NOTEBOOK_SCREEN
        if hasattr(sys.stdout, "isatty") and sys.stdout.isatty():
            columns, rows = shutil.get_terminal_size()
            return columns, rows
        return None

    def shows_pictures(self) -> bool:
        ipython = sys.modules.get("IPython")
        return ipython is not None and hasattr(ipython.get_ipython(), "kernel")

    def show_picture(self, svg: str) -> None:
        sys.modules["IPython"].get_ipython().display_pub.publish(picture(svg))


def picture(svg: str) -> dict[str, str]:
    """A picture as Jupyter's front ends take it."""
    return {"image/svg+xml": svg, "text/plain": "<picture>"}
