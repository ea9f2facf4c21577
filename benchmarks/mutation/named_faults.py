def named_mutants(sources):
    return []
