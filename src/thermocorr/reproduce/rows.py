"""A published figure beside ours, and the rules that judge the pair."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from thermocorr.arrays import Floats


class Verdict(StrEnum):
    MATCH = "match"
    BETTER = "better"
    TREND = "trend"
    DIFFERS = "differs"


@dataclass(frozen=True)
class Row:
    """`published` is None where the paper reports no convergence. `failed` marks a difference without a known cause."""

    quantity: str
    published: float | None
    ours: float
    verdict: Verdict
    remark: str = ""
    failed: bool = False


@dataclass(frozen=True, eq=False)
class Curves:
    """Our curves over the start factor, and the published points on them."""

    name: str
    factors: Floats
    ours: Mapping[str, Floats]
    published: Sequence[tuple[str, float, float]]


@dataclass(frozen=True)
class Section:
    title: str
    note: str
    rows: Sequence[Row]
    curves: Curves | None = None


@dataclass(frozen=True)
class Paper:
    title: str
    citation: str
    sections: list[Section] = field(default_factory=list)

    def rows(self) -> list[Row]:
        return [row for section in self.sections for row in section.rows]


def matching(quantity: str, published: float, ours: float, tolerance: float, known: str = "") -> Row:
    """Must agree within the tolerance, unless a cause is `known`."""
    if abs(ours - published) <= tolerance:
        return Row(quantity, published, ours, Verdict.MATCH, f"within {tolerance:.2g}" if tolerance else "")
    return _differing(quantity, published, ours, f"not within {tolerance:.2g}", known)


def worst_matching(
    quantity: str, labels: Sequence[str], published: ArrayLike, ours: ArrayLike, tolerance: float, known: str = ""
) -> Row:
    """Many figures as one row: the pair that agrees least."""
    _, label, theirs, own = max(
        (float(np.nan_to_num(abs(own - theirs), nan=np.inf)), label, theirs, own)
        for label, theirs, own in zip(labels, np.ravel(published).tolist(), np.ravel(ours).tolist(), strict=True)
    )
    return matching(f"{quantity}, worst of {len(labels)}: {label}", theirs, own, tolerance, known)


def no_worse(quantity: str, published: float, ours: float, tolerance: float, known: str = "") -> Row:
    """For errors and efforts, where less is better."""
    if ours < published - tolerance:
        return Row(quantity, published, ours, Verdict.BETTER)
    return matching(quantity, published, ours, tolerance, known)


def in_trend(quantity: str, published: float | None, ours: float, remark: str = "") -> Row:
    """For figures from different inputs. Only a missing result fails."""
    if np.isfinite(ours):
        return Row(quantity, published, ours, Verdict.TREND, remark)
    return _differing(quantity, published, ours, "we have no result", "")


def both_above_one(quantity: str, published: float, ours: float) -> Row:
    """A trend that the paper claims, put as a ratio, which ours must show too."""
    if min(published, ours) > 1:
        return Row(quantity, published, ours, Verdict.TREND, "both above 1")
    return _differing(quantity, published, ours, "not both above 1", "")


def _differing(quantity: str, published: float | None, ours: float, finding: str, known: str) -> Row:
    excused = bool(known) and bool(np.isfinite(ours))
    remark = f"{finding}: {known if excused else 'UNEXPLAINED'}"
    return Row(quantity, published, ours, Verdict.DIFFERS, remark, failed=not excused)
