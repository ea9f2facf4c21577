"""The closed-form bound, ballot construction and the certified solver."""
