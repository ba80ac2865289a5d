"""The J array language, for NumPy and Jupyter.

>>> import minij
>>> j = minij.Interpreter()
>>> j["a"] = [1, 2, 3]
>>> j.eval("+/ a")
6
"""

from __future__ import annotations

import os as _os
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import _native
from ._errors import Error, Exit
from ._interpreter import Boxes, Interpreter, Verb

if _TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

__all__ = ["Boxes", "Error", "Exit", "Interpreter", "Verb"]
__version__: str = _native.VERSION

for _class in Boxes, Error, Exit, Interpreter, Verb:
    _class.__module__ = __name__

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(after_in_child=_native.after_fork)


def load_ipython_extension(shell: InteractiveShell) -> None:
    """Add `%j` and `%%j` to IPython. `%load_ext minij` calls this."""
    from ._magic import register

    register(shell)
