"""Coalitions that change or delete honest ballots. docs/edits.md has the method.

answers         the questions, which share their time among searches
ballot_matrix   what each kind of honest ballot gives each candidate
aims            a level or a goal, as a choice of who rises and who falls
sets            one such choice, with the ballots that treat it alike merged
casting         a removal with the ballots that replace it
tree/           the search: a tree of cases that is also the proof
choices/        trying every choice of ballots to delete
rivals/         the linear program that chooses the rivals too, solved by HiGHS
lp/             the linear program for chosen sides, solved in exact integers
heuristics/     ways to find a good removal
"""
