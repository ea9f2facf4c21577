"""Ways to find a good edit. Nothing that they find is trusted until it is recounted."""
