"""Users' solvers: loading them, running programs, and reading what they return."""
