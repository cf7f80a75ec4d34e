"""Named tuples that kernels take by reference, and steps that are chosen by one of their fields."""

from typing import Any, NamedTuple

import numpy as np

from mtsp.kernels.compiler import chosen_by, kernel, rare_step, step
from mtsp.kernels.references import by_reference


class Pair(NamedTuple):
    flag: bool
    amount: float


@by_reference
class Inner(NamedTuple):
    table: Any
    small: Any


@by_reference
class Outer(NamedTuple):
    flag: bool
    extra: Any
    inner: Inner
    pair: Pair
    out: Any


@step
def _nothing(outer):
    return 0.0


@rare_step
def _extra(outer):
    return outer.extra[0]


_either = chosen_by("extra", _nothing, _extra)


@kernel
def copy_out(outer):
    table, pair = outer.inner.table, outer.pair
    outer.out[0], outer.out[1], outer.out[2] = outer.flag, _either(outer), outer.inner.small
    outer.out[3], outer.out[4], outer.out[5] = table[table.shape[0] - 1, 1], pair.flag, pair.amount


def test_each_call_reads_its_own_fields_of_every_kind():
    tables = np.arange(6.0).reshape(3, 2), np.arange(24.0).reshape(4, 6)[::2, ::3], np.ones((1, 2))
    for k, table in enumerate(tables):
        extra = np.array([7.5]) if k == 1 else None
        outer = Outer(k == 2, extra, Inner(table, np.int32(-k)), Pair(k == 0, k / 4), np.empty(6))
        copy_out(outer)
        assert outer.out.tolist() == [k == 2, 7.5 * (k == 1), -k, table[-1, 1], k == 0, k / 4]
        assert _either(outer) == outer.out[1]
