"""The one error that users are meant to see."""

from pathlib import Path


class InputError(ValueError):
    """Bad input, told as where it is, what is wrong and how to cure it."""

    def __init__(
        self, problem: str, *, path: Path | str | None = None, line: int | None = None, cure: str = ""
    ) -> None:
        self.problem = problem
        self.path = path
        self.line = line
        self.cure = cure
        place = ", ".join(filter(None, (str(path or ""), f"line {line}" if line else "")))
        text = f"{place}: {problem}" if place else problem
        super().__init__(f"{text.rstrip('.')}. {cure}" if cure else text)
