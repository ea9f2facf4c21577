"""Where the texts of cells come from. Each format has a function that returns a `Grid`."""
