"""The seeded generator of the sample files. Every parameter in it is assumed."""

import numpy as np

from . import SURVEY, USAGE

SEED = 2019


def usage() -> str:
    """Twelve months of 40 users: log-normal, with a few months of nothing."""
    rng = np.random.default_rng(SEED)
    megabytes = rng.lognormal(np.log(1500), 0.65, (40, 12)) * (rng.random((40, 12)) > 0.02)
    rows = [f"{user + 1},{month + 1},{mb:.0f}" for (user, month), mb in np.ndenumerate(megabytes)]
    return "\n".join(["Synthetic data: no real person", "user,month,Usage (MB)", *rows, ""])


def survey() -> str:
    """120 respondents who answer in round numbers. Keener users have slightly less Wi-Fi."""
    rng = np.random.default_rng(SEED + 1)
    theta = 8 + rng.gamma(2.6, 12, 120)
    beta = np.clip(rng.normal(0.86 - 0.002 * theta, 0.15), 0.2, 1)
    pairs = enumerate(zip(theta, 5 * np.round(20 * beta), strict=True), 1)
    rows = [f"{number},{value:.0f},{share:.0f}%" for number, (value, share) in pairs]
    header = "respondent,Valuation (RMB/GB),Substitutability"
    return "\n".join(["Synthetic data: no real person", header, *rows, ""])


if __name__ == "__main__":
    USAGE.write_text(usage(), encoding="utf-8", newline="\n")
    SURVEY.write_text(survey(), encoding="utf-8", newline="\n")
