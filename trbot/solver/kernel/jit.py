"""How the kernel is compiled, and where its machine code is kept."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba
from numba.core import caching
from numba.extending import register_jitable

from trbot.caches import use_compiled_folder
from trbot.paths import compiled_dir
from trbot.solver.kernel.linking import InlinedCompiler, NotInlinedCompiler, PartCompiler, ProgramCompiler

F = TypeVar("F", bound=Callable[..., Any])

# Reference counting would cost more than the search itself.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: F) -> F:
    """For a function that only compiled code calls."""
    return cast(F, register_jitable(no_cpython_wrapper=True, pipeline_class=PartCompiler, **_OPTIONS)(function))


def inlined(function: F) -> F:
    """Like `compiled`, for a function in an inner loop that LLVM would not inline by itself."""
    return cast(F, register_jitable(no_cpython_wrapper=True, pipeline_class=InlinedCompiler, **_OPTIONS)(function))


def not_inlined(function: F) -> F:
    """Like `compiled`, for a function that would slow its caller down where its rule is off."""
    return cast(F, register_jitable(no_cpython_wrapper=True, pipeline_class=NotInlinedCompiler, **_OPTIONS)(function))


def entry(function: Callable[..., Any]) -> Any:
    """For the function that Python calls. It releases the GIL, and is cached on disk."""
    dispatcher = numba.njit(nogil=True, pipeline_class=ProgramCompiler, **_OPTIONS)(function)
    dispatcher._cache = _Cache(function)
    return dispatcher


def is_cached() -> bool:
    """Whether machine code for these very sources is on disk."""
    return any(_code_folder().glob("*.nbc"))


@cache
def _code_folder() -> Path:
    """Numba would look only at the entry's own file, and run stale code after a change in another."""
    machine = (numba.__version__, sys.version_info[:2], llvmlite.binding.get_host_cpu_features().flatten())
    digest = hashlib.sha256(repr((*machine, llvmlite.binding.get_host_cpu_name())).encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    folder = compiled_dir() / digest.hexdigest()[:16]
    use_compiled_folder(folder)
    return folder


class _Locator(caching._CacheLocator):
    def get_cache_path(self) -> str:
        return str(_code_folder())

    def get_source_stamp(self) -> str:
        return _code_folder().name

    def get_disambiguator(self) -> str:
        return "kernel"

    @classmethod
    def from_function(cls, py_func: object, py_file: str) -> "_Locator":
        return cls()


class _CacheImpl(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):
    """A damaged or unwritable cache costs a compile, and never a failure."""

    _impl_class = _CacheImpl

    def load_overload(self, sig: object, target_context: object) -> object:
        try:
            # Numba's own method first loads its whole compiler, which takes longer than all the rest of a start.
            return self._load_overload(sig, target_context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: object, data: object) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)
