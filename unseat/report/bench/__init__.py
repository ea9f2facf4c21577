"""The tables, plots and page of a run over many instances."""
