"""Has LLVM optimise the kernels once, together, when an entry point is compiled.

Numba would optimise each kernel with all that it calls, and make machine code for it, though
only entry points are ever run. That repeats the work at every level of calls.
"""

from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, DefaultPassBuilder
from numba.core.typed_passes import InlineOverloads, NopythonRewrites
from numba.core.untyped_passes import InlineClosureLikes

# Kernels have no closures and no array expressions, and LLVM does their inlining.
_NOT_NEEDED = (InlineClosureLikes, InlineOverloads, NopythonRewrites)


class _LinkOnlyLibrary(JITCodeLibrary):  # type: ignore[misc]
    """A kernel's LLVM code, which is linked into its callers and is never run by itself."""

    def _optimize_functions(self, module: Any) -> None:
        """Leave this to the entry point."""

    def _optimize_final_module(self) -> None:
        """Leave this to the entry point."""

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        # Numba asks only in order to store Python objects in machine code, and there is none.
        return SimpleNamespace(set_env=lambda name, environment: None)


class KernelCompiler(Compiler):  # type: ignore[misc]
    """Numba's usual pipeline, which stops short of machine code."""

    def define_pipelines(self) -> Any:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [each for each in pipeline.passes if each[0] not in _NOT_NEEDED]
        pipeline.finalize()
        return [pipeline]

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__name__)
        return super().compile_extra(function)
