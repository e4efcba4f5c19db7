"""Where runs are done, and how a study resumes."""

import socket

import pytest
from distributed import Client, LocalCluster
from plans import hall, tower

import building_evac as be
from building_evac.studies import runner

SWEEP = {"vary": {"stairs.A.width": [1.0, 1.3]}, "runs": 8}


def test_the_same_numbers_on_one_core_two_cores_and_a_cluster_that_loses_a_worker():
    plan = tower(top=2, count=30, width=1.0)
    expected = be.sweep(plan, jobs=1, **SWEEP).summary()
    assert be.sweep(plan, jobs=2, **SWEEP).summary() == expected
    loopback = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster,
        Client(cluster) as admin,
    ):
        doomed = list(admin.nthreads())[:1]

        def lose_a_worker(done, planned):
            if done and doomed:
                admin.sync(admin.scheduler.remove_worker, address=doomed.pop(), stimulus_id="test")

        found = be.sweep(plan, scheduler=cluster.scheduler_address, progress=lose_a_worker, **SWEEP)
    assert not doomed
    assert found.summary() == expected


def test_a_scheduler_that_does_not_answer_is_named():
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, but not listening
        with pytest.raises(be.InputError, match="no Dask scheduler answered"):
            be.run_many(hall(), scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")


@pytest.fixture
def seeds_run(monkeypatch):
    seen, run_seeds = [], runner.run_seeds

    def counting(scenario, seeds, time_limit):
        seen.extend(seeds)
        return run_seeds(scenario, seeds, time_limit)

    monkeypatch.setattr(runner, "run_seeds", counting)
    return seen


def test_an_interrupted_study_resumes_and_gives_the_same_answer(tmp_path, seeds_run):
    def interrupt(done, planned):
        if done == 6:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        be.run_many(hall(), runs=10, jobs=1, out=tmp_path, progress=interrupt)
    resumed = be.run_many(hall(), runs=10, jobs=1, out=tmp_path)
    assert len(seeds_run) == 10
    assert resumed.summary() == be.run_many(hall(), runs=10, jobs=1).summary()


@pytest.mark.parametrize(("plan", "limit"), [(hall(width=1.1), None), (hall(), 10)])
def test_changed_input_is_never_mixed_with_saved_runs(tmp_path, seeds_run, plan, limit):
    be.run_many(hall(), runs=3, jobs=1, out=tmp_path)
    be.run_many(plan, runs=3, jobs=1, out=tmp_path, time_limit=limit)
    assert len(seeds_run) == 6


def test_damaged_saved_runs_are_refused_and_kept(tmp_path):
    (tmp_path / "runs.sqlite").write_text("not a database, but long enough to be read as one")
    with pytest.raises(be.InputError, match="Move the file away"):
        be.run_many(hall(), out=tmp_path)
    assert (tmp_path / "runs.sqlite").read_text().startswith("not a")
