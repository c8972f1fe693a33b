"""The default solver: a genetic algorithm whose children are repaired by small LPs."""
