"""From an instance to a plan. No geography."""

from trbot.solver.result import Progress, Result
from trbot.solver.solving import METHODS, Method, compile_solver, is_compiled, solve

__all__ = ["METHODS", "Method", "Progress", "Result", "compile_solver", "is_compiled", "solve"]
