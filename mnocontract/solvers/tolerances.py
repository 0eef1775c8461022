"""Every tolerance of the solvers."""

FEASIBILITY = 1e-9
