"""With real child processes."""

import multiprocessing
import time
from functools import partial
from pathlib import Path

from app.tasks.process import Job, in_parallel

SUBJECT = Path("a.png")


def test_a_child_runs_no_code_from_the_current_folder(tmp_path, monkeypatch):
    (tmp_path / "app").mkdir()
    for name in ("app/__init__.py", "main.py", "signal.py", "multiprocessing.py"):
        (tmp_path / name).write_text("open('ran', 'w')\nraise SystemExit(1)")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONSAFEPATH", "")
    assert list(in_parallel([Job(Path.cwd, SUBJECT)], 1)) == [tmp_path]
    assert not (tmp_path / "ran").exists()


def test_results_come_in_order_and_closing_stops_what_is_under_way():
    before = set(multiprocessing.active_children())
    works = [partial(time.sleep, 0.2), partial(int, "2"), partial(time.sleep, 9999)]
    results = in_parallel([Job(work, SUBJECT) for work in works], 2)
    assert [next(results), next(results)] == [None, 2]
    results.close()
    assert set(multiprocessing.active_children()) <= before
