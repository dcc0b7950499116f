import math
import re

import numpy as np
import pytest

import nifsp_rs as nf


def test_the_taillard_suite_equals_the_original_files(shared):
    originals = {}
    for path in (shared / "data" / "taillard").glob("tai*.txt"):
        numbers = list(map(int, re.findall(r"\d+", path.read_text(encoding="ascii"))))
        jobs, machines = numbers[:2]
        blocks = np.reshape(numbers, (10, -1))[:, 5:]  # Sizes, seed and two bounds come first.
        originals[jobs, machines] = [block.reshape(machines, jobs).T for block in blocks]
    expected = [times.tolist() for size in sorted(originals) for times in originals[size]]
    assert len(expected) == 120
    assert [shop.times.tolist() for shop in nf.suite("taillard")] == expected


def test_a_ruiz_like_instance_follows_its_seed():
    state, times = 100 * 1_000_000 + 20 * 1_000 + 3, []
    for _ in range(100 * 20):
        state = state * 16807 % (2**31 - 1)
        times.append(1 + math.floor(state / (2**31 - 1) * 99))
    assert nf.builtin("rl100x20-3").times.T.ravel().tolist() == times


def test_the_ruiz_like_suite_has_the_papers_sizes():
    shops = nf.suite("ruiz-like")
    sizes = [(n, m) for n in range(50, 501, 50) for m in range(10, 51, 10) for _ in range(5)]
    assert [shop.times.shape for shop in shops] == sizes
    assert shops[-1] == nf.builtin("rl500x50-5")


@pytest.mark.parametrize("name", ["ta000", "ta121", "rl55x10-1", "rl50x10-6", ""])
def test_an_unknown_name_is_told_the_known_ones(name):
    with pytest.raises(ValueError, match=f"'{name}'.*ta001 to ta120"):
        nf.builtin(name)


def test_other_bad_names():
    with pytest.raises(TypeError, match="not 51"):
        nf.builtin(51)
    with pytest.raises(ValueError, match=r"'vrf'.*taillard and ruiz-like"):
        nf.suite("vrf")
