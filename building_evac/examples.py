"""Finds the building files that ship with the package."""

from pathlib import Path


def example_files() -> dict[str, Path]:
    """Return each example's file by its name."""
    package = Path(__file__).parent
    # A wheel carries the examples inside the package; a checkout keeps them beside it.
    folder = package / "buildings"
    if not folder.is_dir():
        folder = package.parent / "buildings"
    return {path.stem: path for path in sorted(folder.glob("*.yaml"))}
