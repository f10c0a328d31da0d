"""Where the example ships are, in a wheel or in a checkout."""

from pathlib import Path


def example_ships() -> Path:
    package = Path(__file__).resolve().parent
    installed = package / "example_ships"
    return installed if installed.is_dir() else package.parent / "config" / "ships"
