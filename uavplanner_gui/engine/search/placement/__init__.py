"""Stage A by annealing: the default solver."""
