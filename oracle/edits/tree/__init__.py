"""The tree of cases: choosing who rises and who falls, and splitting on whole numbers.

search             the best edit so far, and which method works next
growth, cases      one tree, and its nodes
probes             small trees that raise a lower bound
choices            bounds from the candidates chosen so far
branch_and_bound   the exact solver for chosen sides; branching and split_directions split for it
all_deletions      the tree with a leaf for each deletion
"""
