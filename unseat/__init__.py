"""How many winners of a Top-k election can a coalition force out?"""
