"""Trying every choice of ballots to delete, many at a time, where there are few enough.

listing    the choices, in blocks
placing    every candidate's exact place after each choice of a block
margins    the smallest choice that meets each aim

`oracle/places/counting.py` uses the first two to count how often each place occurs.
"""
