"""The compiled search. It allocates nothing: `layout` names the arrays that Python hands it."""
