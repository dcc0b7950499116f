import multiprocessing
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import nifsp_rs as nf
from nifsp_rs._experiments.batch import running

ALGORITHMS = ["neh", "frb5k_3", "ig_frb5k_5", "solve"]
SETTINGS = {"runs": 2, "iterations": 4, "seed": 7}


def test_each_run_is_the_single_call_with_its_seed(shops):
    batch = nf.run_batch(shops, ALGORITHMS, threads=3, destruction=3, **SETTINGS)
    assert batch.makespans.shape == batch.seconds.shape == batch.orders.shape == (5, 4, 2)
    for row, shop in enumerate(shops):
        for run in range(2):
            search = {"seed": 7 + run * 2**32, "iterations": 4}
            singles = [
                nf.neh(shop),
                nf.frb5k(shop, 3),
                nf.iterated_greedy(shop, destruction=3, **search),
                nf.solve(shop, threads=1, **search),
            ]
            for column, single in enumerate(singles):
                assert batch.seeds[row, column, run] == search["seed"]
                assert batch.makespans[row, column, run] == single.makespan
                assert batch.orders[row, column, run].tolist() == single.order.tolist()


def test_threads_change_nothing(shops, findings):
    one, two, twelve = (
        findings(nf.run_batch(shops, ALGORITHMS, threads=threads, **SETTINGS))
        for threads in (1, 2, 12)
    )
    assert one == two == twelve


def test_a_run_does_not_depend_on_the_rest_of_the_batch(shops):
    whole = nf.run_batch(shops, ALGORITHMS, runs=3, iterations=4)
    part = nf.run_batch([shops[1]], ["solve", "ig_frb5k_5"], runs=2, iterations=4)
    for (column, run), order in np.ndenumerate(part.orders[0]):
        assert np.array_equal(order, whole.orders[1, 3 - column, run])


def test_twelve_threads_give_each_run_its_cpu_budget():
    batch = nf.run_batch("ta031", "ig_neh", runs=12, threads=12, time_factor=0.2)
    assert (batch.cpu_seconds >= 50 * 5 * 0.2 / 2000).all()


def test_the_longest_runs_start_first(monkeypatch):
    started = []
    monkeypatch.setattr(running, "run_many", lambda runs, *_: started.extend(runs))
    nf.run_batch(["ta001", "ta111", "ta031"], ["neh", "ig_neh"], runs=1, time_factor=1)
    assert [(shop.name, task.algorithm) for shop, task in started] == [
        (name, algorithm) for algorithm in ("ig_neh", "neh") for name in ("ta111", "ta031", "ta001")
    ]


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork here")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_can_run_a_batch_after_its_parent(shops, findings, output):
    def run():
        return findings(nf.run_batch(shops, ALGORITHMS, threads=2, **SETTINGS))

    expected, context = run(), multiprocessing.get_context("fork")
    receiving, sending = context.Pipe(duplex=False)
    child = context.Process(target=lambda: sending.send(run()))
    child.start()
    try:
        assert receiving.poll(60), "the child hangs"
        assert receiving.recv() == expected
    finally:
        child.kill()
        child.join()


def test_several_python_threads_can_run_batches_at_once(shops, findings):
    together = threading.Barrier(4)

    def run(seed):
        return findings(nf.run_batch(shops, ALGORITHMS, runs=2, iterations=9, seed=seed, threads=2))

    with ThreadPoolExecutor(4) as pool:
        at_once = list(pool.map(lambda seed: (together.wait(60), run(seed))[1], range(4)))
    assert at_once == [run(seed) for seed in range(4)]


def test_the_bar_shows_on_a_terminal_only(capsys, monkeypatch):
    nf.run_batch("ta001", "neh")
    assert tuple(capsys.readouterr()) == ("", "")
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    nf.run_batch("ta001", "neh", progress=False)
    assert capsys.readouterr().err == ""
    nf.run_batch("ta001", "neh")
    bar = capsys.readouterr().err
    assert "5/5 runs 100%" in bar
    assert "left" in bar


def test_arrays_are_shops():
    times = np.arange(24).reshape(2, 4, 3)
    expected = [nf.neh(each).makespan for each in times]
    for given in times, list(times), times.tolist(), iter(times):
        assert nf.run_batch(given, "neh", runs=1).makespans.ravel().tolist() == expected
    assert nf.run_batch(times[0], "neh", runs=1).makespans.tolist() == [[expected[:1]]]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"shops": []}, "shops is empty"),
        ({"shops": [[[1, 2]], [[1, -2]]]}, r"shops\[1\]"),
        ({"shops": "ta999"}, "no such file, folder, built-in instance or suite"),
        ({"algorithms": []}, "algorithms is empty"),
        ({"algorithms": ["neh", "ig"]}, "unknown algorithm 'ig'"),
        ({"runs": 0}, "runs must be at least 1"),
        ({"threads": 0}, "threads must be at least 1"),
        ({"time_factor": -1}, "time_factor"),
        ({"best_known": [1380]}, "mapping"),
    ],
)
def test_bad_arguments_are_refused_before_a_file_is_made(change, message, output):
    with pytest.raises((ValueError, TypeError, OSError), match=message):
        nf.run_batch(**{"shops": "ta001", "algorithms": "neh", "output": output, **change})
    assert not output.exists()
