"""Steps that differ under the further rules. Only the one that a problem needs is compiled for it."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import types
from numba.extending import overload

from mtsp.kernels.compiler import STEP_OPTIONS
from mtsp.kernels.linking import LinkingCompiler

_Step = TypeVar("_Step", bound=Callable[..., Any])


def either(simple: _Step, further: _Step) -> _Step:
    """Both take the DayData first, whose type decides."""

    def chosen(data: Any, *rest: Any) -> Any:
        return (simple if data.further is None else further)(data, *rest)

    @overload(chosen, jit_options={**STEP_OPTIONS, "pipeline_class": LinkingCompiler}, strict=False)
    def _in_kernels(data: Any, *rest: Any) -> Any:
        one = simple if isinstance(data[data.fields.index("further")], types.NoneType) else further
        return lambda data, *rest: one(data, *rest)

    return cast(_Step, chosen)
