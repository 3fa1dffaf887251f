"""The compiled search. It allocates nothing: `records` and `working_memory` describe the arrays that it is given."""
