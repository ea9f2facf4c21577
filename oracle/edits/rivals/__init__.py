"""The linear program that chooses the rivals too. Floats solve it, and integers prove its bound."""
