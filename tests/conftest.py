import pytest
from typer.testing import CliRunner

from building_evac.cli.commands import app


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Run the command in an empty folder. An exception is a failure: users must see none."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(app, [*map(str, words)], catch_exceptions=False)
