"""The public functions, in a file each. `unseat/__init__.py` exports them."""
