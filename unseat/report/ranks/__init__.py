"""What `ranks` returns: how far each candidate's place can move."""
