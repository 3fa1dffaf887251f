"""Compiling the kernel as one program.

Numba optimises each function together with all that it calls, and makes machine code of the lot, at every level of the
calls. Only the entry point is ever run from Python, so the others are left as LLVM code until it links them all.
"""

from types import SimpleNamespace
from typing import Any

from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _PartLibrary(JITCodeLibrary):
    """One function's LLVM code, without that of its callees."""

    _finalized: bool
    inlining = ""

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda name, environment: None)

    def finalize(self) -> None:
        for function in self._final_module.functions if self.inlining else ():
            if not function.is_declaration and self.name in function.name:
                function.add_function_attribute(self.inlining)
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _ProgramLibrary(JITCodeLibrary):
    """The entry point's code, with that of every function that it reaches."""

    def add_linking_library(self, library: Any) -> None:
        if library not in self._linking_libraries:
            super().add_linking_library(library)
            for callee in library._linking_libraries if isinstance(library, _PartLibrary) else ():
                self.add_linking_library(callee)

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr:
                function.linkage = Linkage.internal  # which lets LLVM inline it, and change how it is called
        super()._optimize_final_module()


class PartCompiler(Compiler):
    """The pipeline for a function that only compiled code calls."""

    inlining = ""  # an LLVM attribute

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _PartLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.inlining = self.inlining
        return super().compile_extra(function)


class InlinedCompiler(PartCompiler):
    """Numba's own `forceinline` would pass to every callee as well."""

    inlining = "alwaysinline"


class NotInlinedCompiler(PartCompiler):
    inlining = "noinline"


class ProgramCompiler(Compiler):
    """The pipeline for the function that Python calls."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _ProgramLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)
