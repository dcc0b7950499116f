"""Slow, obvious twins of the core, and the random shops to hold it against them."""

import csv
from itertools import permutations

import numpy as np

import nifsp_rs as nf

KINDS = ("uniform", "zeros", "ties", "bottleneck", "seconds", "huge", "fractional")


def random_shop(seed, jobs, machines, kind=None, mixed=None):
    """A shop of one of KINDS; the seed decides what is left open."""
    rng = np.random.default_rng(seed)
    shape = (jobs, machines)
    times = {
        "uniform": rng.integers(1, 100, shape),
        "zeros": rng.integers(0, 20, shape) * (rng.random(shape) < 0.5),
        "ties": rng.integers(1, 3, shape),
        "bottleneck": rng.integers(1, 10, shape) * rng.choice([1, 1, 30], machines),
        "seconds": rng.integers(1, 100_000, shape),
        "huge": rng.integers(0, 2**40, shape, endpoint=True),
        "fractional": rng.integers(0, 400, shape) / 4,  # Doubles add quarters exactly.
    }[kind or KINDS[seed % len(KINDS)]]
    if mixed is None:
        mixed = seed % 2
    return nf.Instance(times, no_idle=rng.random(machines) < rng.random() if mixed else True)


def random_order_book(seed, jobs, machines):
    """A random shop with due dates, and mostly with changeovers in one of their forms."""
    rng = np.random.default_rng([seed, 1])
    shop = random_shop(seed, jobs, machines)
    top = int(shop.times.max()) + 1
    due = rng.integers(-top, top * (jobs + machines), jobs) / rng.choice([1, 1, 2])
    due[1:][rng.random(jobs - 1) < 0.2] = np.nan
    families = rng.choice(["white", "red", "blue"], jobs).tolist() if rng.random() < 0.5 else None
    size = len(set(families)) if families else jobs
    tables = rng.integers(0, top, (machines, size, size)) / rng.choice([1, 1, 4])
    some = {name: tables[i] for i, name in enumerate(shop.machine_names) if rng.random() < 0.5}
    changeovers = [None, tables, tables[0], some][rng.integers(4)]
    return shop.replace(due=due, families=families, changeovers=changeovers)


def random_pins(seed, shop):
    """The keywords first and last; half of the time with no job in them."""
    rng = np.random.default_rng([seed, 2])
    jobs = rng.permutation(shop.num_jobs).tolist()
    front, back = rng.integers(0, 3, 2) * (rng.random() < 0.5)
    return {"first": jobs[:front], "last": jobs[front:][:back]}


def changeovers(shop, orders):
    """Entry [o, k, i] is the changeover of machine i before the k-th job of order o."""
    kinds = np.asarray(orders)
    if shop.families is not None:
        kinds = np.array([shop.family_names.index(family) for family in shop.families])[kinds]
    tables = shop.changeovers or {}
    before = np.zeros((*kinds.shape, shop.num_machines), np.result_type(int, *tables.values()))
    for name, table in tables.items():
        before[:, 1:, shop.machine_names.index(name)] = table[kinds[:, :-1], kinds[:, 1:]]
    return before


def random_order(seed, shop):
    return np.random.default_rng(seed).permutation(shop.num_jobs)


def ends(shop, orders):
    """Simulate the shop. Entry [o, k, i] is when the k-th job of order o leaves machine i."""
    work, before = shop.times[np.asarray(orders)], changeovers(shop, orders)
    end = np.zeros_like(work + before)
    _, positions, machines = work.shape
    for i in range(machines):
        for k in range(positions):
            arrived = end[:, k, i - 1] if i else 0
            free = end[:, k - 1, i] + before[:, k, i] if k else 0
            end[:, k, i] = np.maximum(arrived, free) + work[:, k, i]
        if shop.no_idle[i]:  # Close the pauses by putting off what comes before them.
            for k in reversed(range(positions - 1)):
                end[:, k, i] = end[:, k + 1, i] - work[:, k + 1, i] - before[:, k + 1, i]
    return end


def makespans(shop, orders):
    return ends(shop, orders)[:, -1, -1]


def values(shop, orders, objective):
    completions = ends(shop, orders)[:, :, -1]
    if objective == "tardiness":
        return np.fmax(completions - shop.due[np.asarray(orders)], 0).sum(axis=1)
    return completions.sum(axis=1) if objective == "flowtime" else completions[:, -1]


def pinned_orders(shop, first=(), last=()):
    free = sorted(set(range(shop.num_jobs)) - {*first, *last})
    return [[*first, *middle, *last] for middle in permutations(free)]


def makespan(shop, order):
    return makespans(shop, [order])[0]


def insertion_makespans(shop, order, job):
    return makespans(shop, [[*order[:t], job, *order[t:]] for t in range(len(order) + 1)])


def optimum(shop):
    return makespans(shop, list(permutations(range(shop.num_jobs)))).min()


def assert_sound(result, shop):
    """The result holds every job once, and the makespan that its order really has."""
    assert sorted(result.order) == list(range(shop.num_jobs))
    assert result.makespan == makespan(shop, result.order)


def table(path):
    """The rows of a CSV file, by instance name."""
    with path.open(encoding="utf-8", newline="") as file:
        return {row.pop("instance"): row for row in csv.DictReader(file)}
