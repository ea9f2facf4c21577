"""Finding a table's header, its rows of votes, and what each column is for."""
