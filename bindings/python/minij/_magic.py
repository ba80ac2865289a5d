"""`%j` and `%%j` for IPython."""

import argparse
import re
from typing import Any, NoReturn

from IPython.core.completer import (
    CompletionContext,
    SimpleCompletion,
    SimpleMatcherResult,
    context_matcher,
)
from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell

from ._errors import Error
from ._interpreter import Interpreter

_START_OF_J = re.compile(r"\s*%%j\b.*\n|(?:(?s:.*)\n)?(?:.*=)?[ \t]*%j (?=.*\Z)")


class _Options(argparse.ArgumentParser):
    def __init__(self) -> None:
        super().__init__(prog="%%j", add_help=False)
        for flag in "-i", "-o":
            self.add_argument(flag, action="extend", nargs="+", default=[], metavar="NAME")

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; {self.format_usage().strip()}")


class _Magic:
    """Run J.

    `%j SENTENCE` gives the value of a sentence, and `%j` alone gives the `minij.Interpreter`.

    `%%j [-i NAME...] [-o NAME...]` runs a cell as the console would. `-i` copies Python's
    variables to J before that, and `-o` copies J's nouns to Python afterwards.
    """

    # `$` and braces are J's own.
    _ipython_magic_no_var_expand = True

    def __init__(self, shell: InteractiveShell) -> None:
        self.shell = shell
        self.j = Interpreter()

    def __call__(self, line: str, cell: str | None = None) -> Any:
        try:
            if cell is not None:
                return self._run_cell(line, cell)
            return self.j.eval(line) if line.strip() else self.j
        except Error as error:
            # IPython shows this in place of the Python calls, which would say nothing.
            vars(error)["_render_traceback_"] = error.report.splitlines
            raise

    def _run_cell(self, line: str, cell: str) -> None:
        options = _Options().parse_args(line.replace(",", " ").split())
        variables = self.shell.user_ns
        for name in options.i:
            if name not in variables:
                raise UsageError(f"Python has no variable {name}")
            self.j[name] = variables[name]
        self.j._workspace.enter(cell)
        variables.update({name: self.j[name] for name in options.o})


def register(shell: InteractiveShell) -> None:
    magic = _Magic(shell)

    def complete(context: CompletionContext) -> SimpleMatcherResult:
        lines = context.full_text.split("\n")[: context.cursor_line]
        before = "\n".join([*lines, context.text_until_cursor])
        start = _START_OF_J.match(before)
        if not start:
            return {"completions": []}
        length, words = magic.j._workspace.complete(before[start.end() :])
        # IPython replaces its own idea of the last word, which may be longer or shorter.
        token = len(context.token)
        kept = before[len(before) - token : len(before) - length]
        found = [SimpleCompletion(kept + word[max(0, length - token) :]) for word in words]
        return {"completions": found, "suppress": True}

    shell.register_magic_function(magic, "line_cell", "j")
    shell.Completer.custom_matchers.append(context_matcher(identifier="minij")(complete))
