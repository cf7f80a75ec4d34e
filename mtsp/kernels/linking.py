"""What LLVM does with a function once numba has translated it.

numba would optimise each step with all that it calls, and turn it into machine code that nothing runs. Here a
step only becomes LLVM code, which its kernels link in. A kernel can also keep its loops rolled.
"""

from types import SimpleNamespace
from typing import Any, ClassVar

from llvmlite import binding as llvm
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _RolledCode(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        tuning = llvm.create_pipeline_tuning_options(speed_level=3)
        tuning.loop_unrolling = tuning.loop_interleaving = False
        builder = llvm.create_pass_builder(self._codegen._tm, tuning)
        builder.getModulePassManager().run(self._final_module, builder)


class _StepCode(JITCodeLibrary):
    # With no machine code, there is no place for numba to note the function's Python environment.
    codegen = SimpleNamespace(set_env=lambda *_: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _OwnCompiler(Compiler):
    code: ClassVar[type[JITCodeLibrary]]

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.code(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class RolledCompiler(_OwnCompiler):
    """It unrolls no loop."""

    code = _RolledCode


class StepCompiler(_OwnCompiler):
    code = _StepCode
