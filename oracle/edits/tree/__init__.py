"""The tree of cases: choosing who rises and who falls, and splitting on whole numbers.

search             the best edit so far, and whether a tree, the tabu search or a count goes next
methods, race      the two ways to grow a tree, and their shares of the work
growth, cases      one tree, and its nodes
probes             small trees that raise a lower bound
choices            bounds from the candidates chosen so far
branch_and_bound   the exact solver for chosen sides; branching and split_directions split for it
crowding           a pigeonhole argument, for a few changes among many tied candidates
"""
