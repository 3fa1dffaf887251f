"""The paper's three ways of planning. `paper`, `rule` and `exact` each have a `run`, which `solve` calls by name."""
