"""J's errors as exceptions."""


class Error(Exception):
    """An error that J has raised. The workspace keeps the names that it had."""

    kind: str
    """The class of the error, such as `length error`."""
    number: int
    """The number of that class, as `13!:11` gives it."""
    report: str
    """What the console would print: the cause, and each sentence with a caret."""

    def __init__(self, kind: str, number: int, report: str) -> None:
        self.kind, self.number, self.report = kind, number, report

    def __str__(self) -> str:
        return self.report.removeprefix("|").rstrip("\n")


class Exit(Error):
    """J has called `exit`. That ends the call, and neither Python nor the workspace."""

    status: int
    """The argument of `exit`."""

    def __init__(self, status: int) -> None:
        super().__init__("exit", 0, f"|exit {status}\n")
        self.status = status


class UnknownName(Error, KeyError):
    """A name that has no value, used as a key."""
