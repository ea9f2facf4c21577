"""The paper's experiments. A new one is one module and one row of `reproduction.EXPERIMENTS`."""
