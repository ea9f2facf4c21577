"""The linear program of a case, in exact integers, and its multipliers as proofs."""
