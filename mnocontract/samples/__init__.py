"""Two small synthetic files for lesson 9. They describe no real person.

`python -m mnocontract.samples` writes them again, the same each time.
"""

from pathlib import Path

__all__ = ["SURVEY", "USAGE"]

USAGE = Path(__file__).with_name("synthetic_usage.csv")
SURVEY = Path(__file__).with_name("synthetic_survey.csv")
