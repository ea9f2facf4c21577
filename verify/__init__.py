"""The certificate checker and the harness that holds solvers to their claims."""
