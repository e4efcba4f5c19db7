"""What the command does as a process: Ctrl-C, and a cache that cannot be written."""

import os
import signal
import subprocess
import sys

import numba
import pytest

from building_evac.engine.compiling import entry_point

BUSY_LIBRARY = """
import signal, threading
from pathlib import Path
from building_evac.cli.interrupt import watch_for_ctrl_c
from building_evac.files import replacing

signal.signal(signal.SIGINT, lambda *_: None)  # as while a library keeps Python from its handler
watch_for_ctrl_c()
with replacing(Path("result.txt")) as (draft,):
    draft.write_text("half")
    print(flush=True)
    threading.Event().wait(60)
"""


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGINT to send")
def test_ctrl_c_ends_a_process_that_is_deaf_to_it_and_leaves_no_draft(tmp_path):
    with subprocess.Popen(
        [sys.executable, "-c", BUSY_LIBRARY], cwd=tmp_path, stdout=subprocess.PIPE
    ) as busy:
        busy.stdout.readline()
        busy.send_signal(signal.SIGINT)
        assert busy.wait() == 130
    assert list(tmp_path.iterdir()) == []


def test_the_engine_compiles_where_no_cache_can_be_written(monkeypatch):
    monkeypatch.setattr(numba.core.caching.CacheImpl, "_locator_classes", [])
    assert entry_point(lambda number: number + 1)(1) == 2
