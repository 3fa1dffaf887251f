"""For the verdict of the comparison."""

NEGLIGIBLE = 0.02  # of the lowest cost: about as much as two short searches of one day differ
