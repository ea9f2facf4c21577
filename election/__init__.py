"""The election model that every solver shares: instances, rules, ballots, tallies and files."""
