"""What tests share: the definition by brute force, samples, and faulty solvers."""
