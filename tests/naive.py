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
    due = None if shop.due is None else shop.due[np.asarray(orders)]
    return _value(ends(shop, orders)[:, :, -1], due, objective)


def _value(completions, due, objective):
    if objective == "tardiness":
        return np.fmax(completions - due, 0).sum(axis=-1)
    return completions.sum(axis=-1) if objective == "flowtime" else completions.max(axis=-1)


def pinned_orders(shop, first=(), last=()):
    free = sorted(set(range(shop.num_jobs)) - {*first, *last})
    return [[*first, *middle, *last] for middle in permutations(free)]


def makespan(shop, order):
    return makespans(shop, [order])[0]


def insertion_makespans(shop, order, job):
    return makespans(shop, [[*order[:t], job, *order[t:]] for t in range(len(order) + 1)])


def optimum(shop, objective="makespan"):
    """Try every order, 5,040 at a time. Eight jobs take a moment, and ten about a minute."""
    jobs = range(shop.num_jobs)
    shuffles = np.array(list(permutations(jobs[:7])))

    def orders_after(front):
        rest = np.setdiff1d(jobs, front)[shuffles]
        return np.hstack([np.full((len(rest), len(front)), front, dtype=int), rest])

    fronts = permutations(jobs, len(jobs[7:]))
    return min(values(shop, orders_after(front), objective).min() for front in fronts)


def johnsons_makespan(times):
    """The optimum of two machines, no-idle or not, by the rule of Johnson (1954)."""
    a, b = times.T
    order = sorted(range(len(a)), key=lambda j: (0, a[j]) if a[j] < b[j] else (1, -b[j]))
    return makespan(nf.Instance(times), order)


def job_bound(shop, objective):
    """A lower bound: no job is complete before its own total time."""
    return _value(shop.times.sum(axis=1), shop.due, objective)


def obvious_bound(shop, objective="makespan"):
    """The better of `job_bound` and a bound from the machines' loads.

    The k-th job is not complete before any machine has done its k shortest operations, plus the
    least time before and after that machine. The tardiness of those completions is least if they
    are matched with the due dates in rising order (Chu 1992). The no-idle rule, changeovers and
    pins can only add to this.
    """
    through = shop.times.cumsum(axis=1)
    before, after = (through - shop.times).min(axis=0), (through[:, -1:] - through).min(axis=0)
    completions = (before + np.sort(shop.times, axis=0).cumsum(axis=0) + after).max(axis=1)
    due = None if shop.due is None else np.sort(shop.due)
    return max(job_bound(shop, objective), _value(completions, due, objective))


def assert_sound(result, shop):
    """The result holds every job once, and the makespan that its order really has."""
    assert sorted(result.order) == list(range(shop.num_jobs))
    assert result.makespan == makespan(shop, result.order)


def table(path):
    """The rows of a CSV file, by instance name."""
    with path.open(encoding="utf-8", newline="") as file:
        return {row.pop("instance"): row for row in csv.DictReader(file)}
