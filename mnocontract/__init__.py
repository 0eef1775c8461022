"""Multi-dimensional contract design for mobile data plans."""
