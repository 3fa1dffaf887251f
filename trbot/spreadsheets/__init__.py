"""Order and stop files as planners save them, and values as planners type them."""
