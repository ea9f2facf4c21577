"""The reports of comparisons and of fuzzing campaigns."""
