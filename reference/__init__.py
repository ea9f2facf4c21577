"""Solvers written from the definition, to check the oracle against."""
