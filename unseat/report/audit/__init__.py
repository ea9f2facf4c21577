"""An audit's sentences, tables, picture and page."""
