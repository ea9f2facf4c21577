"""The answers about one election: scores, k*, margins, sweeps and envelopes."""
