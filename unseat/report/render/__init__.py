"""Showing any result: as a table, as text, as a page or as a figure."""
