"""What the cells of a table mean, and which end of their scale is best."""
