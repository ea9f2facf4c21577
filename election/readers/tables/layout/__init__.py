"""Which row of a grid is the header, and which rows below it hold the votes that count."""
