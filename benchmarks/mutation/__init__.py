"""Put one-line faults into a copy of a commit, and see which of them the tests notice.

    pip install cosmic-ray
    python -m benchmarks.mutation COMMIT FOLDER [--seed 1] [--mutants 200] [--cap 20]

The faults come from cosmic-ray's operators. Its runner, which starts the whole suite for each
mutant, is not used, nor is mutmut's, which cannot see into child processes: here one run notes
which tests reach each statement, and a mutant faces only those.

FOLDER keeps every outcome, so the same command resumes. A higher `--cap` goes on with the mutants
that ran into the lower one.
"""
