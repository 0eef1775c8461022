"""The seeded generator of the sample files. Every parameter in it is assumed."""

from datetime import datetime, timedelta

import numpy as np

from .._inputs import Floats
from ..readers.wording import CAP, SHARE, VALUATION
from . import FORM, SURVEY, USAGE

SEED = 2019
SPREAD = 0.35  # of one person's months around their own mean, in the form
MONTHS = [
    f"Mobile data used {when} (GB)" for when in ("last month", "2 months ago", "3 months ago")
]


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


def people(size: int, seed: int) -> tuple[Floats, Floats, Floats, Floats]:
    """Each person's θ, β, true mean demand, and three months. A third are heavy users."""
    rng = np.random.default_rng(seed)
    theta = (np.round(2 * rng.lognormal(np.log(3), 0.5, size)) / 2).clip(0.5, 10)
    beta = np.round(rng.normal(0.75 - 0.02 * theta, 0.18), 1).clip(0, 1)
    means = rng.lognormal(np.log(np.where(rng.random(size) < 1 / 3, 35, 6)), 0.35).clip(2, 60)
    months = means[:, None] * rng.lognormal(-(SPREAD**2) / 2, SPREAD, (size, 3))
    return theta, beta, means, months.round(1)


def form(size: int = 150, seed: int = SEED + 2) -> str:
    """A class's answers, laid out as Google Forms exports them. Nobody has a cap at present."""
    theta, beta, _, months = people(size, seed)
    rows = [",".join(["Timestamp", f'"{VALUATION}"', f'"{SHARE}"', *MONTHS, CAP])]
    for number, answers in enumerate(np.column_stack([theta, 100 * beta, months])):
        sent = datetime(2025, 3, 3, 9) + timedelta(seconds=47 * number)
        rows.append(",".join([f"{sent:%m/%d/%Y %H:%M:%S}", *(f"{each:g}" for each in answers), ""]))
    return "\n".join(["Synthetic data: no real person", *rows, ""])


if __name__ == "__main__":
    USAGE.write_text(usage(), encoding="utf-8", newline="\n")
    SURVEY.write_text(survey(), encoding="utf-8", newline="\n")
    FORM.write_text(form(), encoding="utf-8", newline="\n")
