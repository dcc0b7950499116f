"""NIFSP_SIMD is read once in a process, so each choice gets a new interpreter."""

import platform

import pytest

import nifsp_rs as nf

SETS = ("scalar", "avx2", "avx512", "neon")
ANSWERS = """
import numpy as np, nifsp_rs as nf

print(nf.instruction_set())
rng = np.random.default_rng(0)
for machines in (1, 2, 5, 9, 10, 17, 18, 33, 34, 65, 66, 200):
    for largest in (20, 10**5, 2**40):
        for no_idle in (True, rng.random(machines) < 0.5):
            shop = nf.Instance(rng.integers(0, largest, (21, machines)), no_idle=no_idle)
            print(nf.makespan(shop, [rng.permutation(21) for _ in range(3)]).tolist())
            print(nf.insertion_makespans(shop, range(20), 20).tolist())
            print(nf.iterated_greedy(shop, iterations=3).order.tolist())
            if machines < 20:
                result = nf.solve(shop, iterations=10, threads=1)
                print(result.order.tolist(), result.lower_bound)
"""
REFUSAL = """
import nifsp_rs as nf
try:
    nf.neh([[1, 2], [3, 4]])
except ValueError as error:
    print(error)
"""


@pytest.fixture(scope="module")
def portable_answers(python):
    done = python("-c", ANSWERS, NIFSP_SIMD="scalar")
    assert done.returncode == 0, done.stderr
    name, *answers = done.stdout.splitlines()
    assert name == "scalar"
    return answers


def test_the_set_in_use_is_named():
    assert nf.instruction_set() in SETS


@pytest.mark.parametrize("choice", SETS[1:])
def test_every_set_gives_the_answers_of_the_portable_path(python, portable_answers, choice):
    done = python("-c", ANSWERS, NIFSP_SIMD=choice)
    if choice != nf.instruction_set() and "ValueError: NIFSP_SIMD" in done.stderr:
        pytest.skip(f"this CPU has no {choice}")
    assert done.stdout.splitlines() == [choice, *portable_answers], done.stderr


def test_an_unknown_set_is_refused(python):
    message = python("-c", REFUSAL, NIFSP_SIMD="mmx").stdout
    assert all(word in message for word in ("NIFSP_SIMD", "mmx", "scalar"))


def test_a_set_of_another_architecture_is_refused(python):
    foreign = "avx2" if platform.machine().lower() in ("arm64", "aarch64") else "neon"
    message = python("-c", REFUSAL, NIFSP_SIMD=foreign).stdout
    assert all(word in message for word in ("NIFSP_SIMD", foreign))
