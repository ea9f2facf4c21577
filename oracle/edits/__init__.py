"""Coalitions that change or delete honest ballots. docs/edits.md has the method.

answers                       the questions, which share their time among searches
search, siege                 the tree of cases: over the sets, and below one choice of them
matrix, aims, sets             the ballots, what is wanted, and who rises and falls
relaxation, simplex, rows     the linear program, in exact integers
leaves                        its multipliers as the leaves of a proof
branching, thinness           splits on whole numbers
casting                       a removal with the ballots that replace it
rounding, core, roaming       ways to find a good removal
exhaustion                    all deletions, where there are few
"""
