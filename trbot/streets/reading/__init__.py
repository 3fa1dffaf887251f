"""From a file of any supported kind to the contents of a town. Only a cold load imports this."""
