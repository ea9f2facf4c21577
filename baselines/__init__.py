"""Heuristics, and the algorithm as the paper prints it."""
