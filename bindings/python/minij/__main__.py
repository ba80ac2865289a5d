"""The `minij` command."""

import signal
import sys

from . import _native


def main() -> None:
    # Ctrl-C ends a script, and the prompt sets a handler of its own.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.run_console(sys.argv))


if __name__ == "__main__":
    sys.argv[0] = "minij"
    main()
