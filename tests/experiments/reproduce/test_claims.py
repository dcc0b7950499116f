import numpy as np
import pytest

from nifsp_rs._experiments.reproduce import paper
from nifsp_rs._experiments.reproduce.claims import judge
from nifsp_rs._experiments.reproduce.measures import Measures

SECONDS = {"neh": 0.1, "frb5": 5, "frb5k_5": 1, "frb5k_10": 0.5}


def verdicts(changes, instances=40):
    """On data that scatters a little about the paper's figures, but for `changes`."""
    random = np.random.default_rng(0)

    def scattered(means):
        values = {name: random.normal(0, 0.01, instances) for name in means}
        return {name: means[name] + each - each.mean() for name, each in values.items()}

    rpd, best = scattered(paper.ARPD | changes), scattered(paper.BEST_RPD)
    makespans = {name: 100 + values for name, values in rpd.items()}
    measures = Measures(None, makespans, rpd, best, scattered(SECONDS))
    return {each.claim: each.verdict for each in judge(measures, measures)}


def test_the_papers_own_figures_bear_out_every_claim():
    assert list(verdicts({}).values()) == ["holds"] * 14


@pytest.mark.parametrize(
    ("changes", "claim", "verdict"),
    [
        ({"ig_frb5k_5": 0.65}, "IG_FRB5k_5 has a lower ARPD than IG_FRB5", "not shown"),
        ({"ig_frb5k_5": 0.69}, "IG_FRB5k_5 has a lower ARPD than IG_FRB5", "refuted"),
        ({"frb5k_10": 3}, "FRB5k_10 keeps over 90% of FRB5's gain over NEH", "refuted"),
    ],
)
def test_other_data_changes_that_verdict_alone(changes, claim, verdict):
    assert {key: it for key, it in verdicts(changes).items() if it != "holds"} == {claim: verdict}


def test_one_instance_proves_nothing():
    assert set(verdicts({}, instances=1).values()) == {"too few instances"}
