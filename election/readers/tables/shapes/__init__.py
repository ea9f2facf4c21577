"""The shapes in which people rank with a table."""
