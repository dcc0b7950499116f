"""What Li and Li (2023) report, on Ruiz's 250 instances, in Java on a Core i5-10500."""

CITATION = (
    "Li Jie and Li Yanwu, Science and Technology & Innovation 2023(04):13-15, "
    "doi:10.15913/j.cnki.kjycx.2023.04.004"
)
RUNS = 5
TIME_FACTOR = 20.0

CONSTRUCTIONS = ("neh", "frb5", "frb5k_5", "frb5k_10")
SEARCHES = ("ig_neh", "ig_frb5", "ig_frb5k_5")

ARPD = {
    "neh": 5.56,
    "frb5": 2.03,
    "frb5k_5": 2.15,
    "frb5k_10": 2.27,
    "ig_neh": 0.72,
    "ig_frb5": 0.65,
    "ig_frb5k_5": 0.61,
}
BEST_RPD = {"ig_neh": 0.45, "ig_frb5": 0.44, "ig_frb5k_5": 0.41}
CPU_SECONDS = {"neh": 0.115, "frb5": 5.33}  # The other two are not legible in its figure 3.
MEAN_BUDGET_SECONDS = 275 * 30 * TIME_FACTOR / 2000  # On average 275 jobs and 30 machines.


def gain_over_neh(algorithm: str) -> float:
    """How much shorter the makespans are than NEH's, in percent, as the ARPDs imply."""
    return 100 * (ARPD["neh"] - ARPD[algorithm]) / (100 + ARPD["neh"])


def title(algorithm: str) -> str:
    """The paper's spelling, such as IG_FRB5k_5."""
    return algorithm.upper().replace("5K", "5k")
