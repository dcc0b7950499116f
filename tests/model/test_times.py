"""What is taken as a table of times, and what is refused."""

from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import naive
import nifsp_rs as nf

TIMES = np.random.default_rng(0).integers(0, 128, (9, 4))
DTYPES = ("i1", "u1", "i2", "u2", "i4", "u4", "u8", ">i4", ">i8", "f2", "f4", "f8", ">f8", "g", "O")
FORMS = {
    "lists": TIMES.tolist(),
    "tuples": tuple(map(tuple, TIMES.tolist())),
    "list of arrays": list(TIMES),
    "Fortran order": np.asfortranarray(TIMES),
    "transposed": TIMES.T.copy().T,
    "strided": TIMES.repeat(2, axis=0).repeat(3, axis=1)[::2, ::3],
    "reversed": TIMES[::-1, ::-1].copy()[::-1, ::-1],
    "unaligned": np.frombuffer(b"\0" + TIMES.tobytes(), TIMES.dtype, offset=1).reshape(9, 4),
    "nothing masked": np.ma.masked_array(TIMES, mask=False),
    "decimals": [[Decimal(time) for time in row] for row in TIMES.tolist()],
    **{code: TIMES.astype(code) for code in DTYPES},
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_table_gives_the_same_answer(form):
    result = nf.frb5(FORMS[form])
    naive.assert_sound(result, nf.Instance(TIMES))
    assert result.order.tolist() == nf.frb5(TIMES).order.tolist()


def test_rows_may_come_from_an_iterator():
    assert nf.Instance(zip(*TIMES.T.tolist(), strict=True)) == nf.Instance(TIMES)


def test_whole_times_give_ints_and_floats_give_floats():
    assert type(nf.makespan([[1, 2]], [0])) is int
    assert type(nf.makespan([[1.0, 2.0]], [0])) is float


@pytest.mark.parametrize(
    ("times", "makespan"),
    [
        ([[0.1, 0.2]], 0.3),
        ([[0.1 + 0.2, 0.3]], 0.6),
        (np.float32([[0.1, 0.2]]), 0.3),
        ([[Decimal("1.1"), Fraction(11, 5)]], 3.3),
        ([[1 / 3, 1 / 3, 1 / 3]], 1.0),
        ([[1e-9, 2e-9]], 3e-9),
        ([[2**40, 0.5]], 2**40 + 0.5),
        ([[0.0, -0.0]], 0.0),
    ],
)
def test_decimals_and_clock_times_add_up_exactly(times, makespan):
    assert nf.makespan(times, [0]) == makespan


def test_a_fine_fraction_is_seen_after_many_whole_times():
    times = np.ones((100, 3))
    times[-1, -1] = 1.000001
    assert nf.makespan(times, range(100)) == 102.000001


@pytest.mark.parametrize("size", [1e-280, 1e-13, 1e-3, 1, 1e3, 2e4, 1e7, 2**40])
def test_any_other_fraction_is_kept_to_the_precision_of_a_double(size):
    shop = nf.Instance(np.random.default_rng(1).random((30, 6)) * size)
    result = nf.neh(shop)
    assert result.makespan == pytest.approx(naive.makespan(shop, result.order), rel=1e-14, abs=0)
    assert result.makespan == result.schedule.makespan


def test_one_order_and_a_table_of_orders_round_alike():
    shop = nf.Instance(np.random.default_rng(2).uniform(1e3, 2e3, (30, 6)))
    orders = [naive.random_order(seed, shop) for seed in range(50)]
    assert nf.makespan(shop, orders).tolist() == [nf.makespan(shop, order) for order in orders]


def test_the_unit_does_not_change_the_order():
    minutes = nf.builtin("ta021").times
    result, in_hours = nf.frb5k(minutes), nf.frb5k(minutes / 60)
    assert in_hours.order.tolist() == result.order.tolist()
    assert in_hours.makespan == result.makespan / 60


@pytest.mark.parametrize("no_idle", [True, False, ["M3"]])
def test_the_largest_total_does_not_wrap(no_idle):
    times = np.zeros((12, 5), dtype=np.int64)
    times[:4, [0, 3]] = times[4:8, [1, 4]] = 2**56
    shop = nf.Instance(times, no_idle=no_idle)
    for result in (nf.frb5(shop), nf.solve(shop, iterations=5)):
        naive.assert_sound(result, shop)
        assert 2**58 <= result.lower_bound <= result.makespan


@pytest.mark.parametrize(
    ("times", "error", "message"),
    [
        ([[1, 2], [3, -4]], ValueError, r"times\[1\]\[1\] is -4"),
        ([[1, np.nan], [3, 4]], ValueError, r"times\[0\]\[1\] is nan"),
        ([[1, 2], [np.inf, 4]], ValueError, r"times\[1\]\[0\] is inf"),
        ([[1, Decimal("sNaN")]], ValueError, r"times\[0\]\[1\] is sNaN"),
        (np.ma.masked_equal([[1, 2], [3, 4]], 3), ValueError, r"times\[1\]\[0\] is masked"),
        ([[1, 2], [3]], ValueError, "row 1 has 1 times where row 0 has 2"),
        ([[1, 2], 3], ValueError, r"times\[1\] is 3, not a list"),
        ([[1, [2, 3]], [4, 5]], ValueError, r"times\[0\]\[1\] is \[2, 3\]"),
        (["1 2", "3 4"], ValueError, r"times\[0\] is '1 2', not a list"),
        (dict.fromkeys(range(1000)), TypeError, r"not \{0: None.{,60}$"),
        ([], ValueError, "empty"),
        ([[], []], ValueError, "empty"),
        ([1, 2, 3], ValueError, r"times\[0\] is 1, not a list"),
        (np.ones((2, 2, 2)), ValueError, r"shape \(2, 2, 2\)"),
        ([[1, 2**61]], ValueError, r"times\[0\]\[1\]"),
        ([[1, 2**200]], ValueError, r"times\[0\]\[1\]"),
        ([[1, 10**5000]], ValueError, r"times\[0\]\[1\]"),
        ([[1, Fraction(10**400, 3)]], ValueError, r"times\[0\]\[1\]"),
        (np.uint64([[1, 2**64 - 1]]), ValueError, r"times\[0\]\[1\]"),
        ([[1e-300, 3e-300]], ValueError, "smaller unit"),
        ([[1e308, 1e308]], ValueError, "larger unit"),
        (np.full((8, 4), 2**59), ValueError, "larger unit"),
        ([[1, "2"]], TypeError, r"times\[0\]\[1\] is '2'"),
        ([[1, None]], TypeError, r"times\[0\]\[1\] is None"),
        ([[1, 2j]], TypeError, r"times\[0\]\[1\] is 2j"),
        ([[True, False]], TypeError, r"times\[0\]\[0\] is True"),
        (np.ones((2, 2), "timedelta64[s]"), TypeError, "divide it by a unit"),
        (None, TypeError, "not None"),
        ("ta001", TypeError, r"builtin\(\)"),
        (Path("line.csv"), TypeError, r"read\(\)"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_times_are_named_with_their_place(times, error, message):
    with pytest.raises(error, match=message):
        nf.neh(times)
