"""The interference pyramid. A point is (demand, capacity, α)."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection

from fuzzrel_nb.core.evaluation import Array
from fuzzrel_nb.fuzzy import FuzzyNumber

SAFE, FAILS = "C0", "C1"


def pyramid(
    ax: Any,
    capacity: FuzzyNumber,
    demand: FuzzyNumber,
    labels: tuple[str, str],
    *,
    cuboids: int | None = None,
) -> None:
    """The stacked cuts on 3D axes, safe and failing parts apart; or that many cuboids of them.

    `labels` name the capacity and the demand.
    """
    if cuboids is None:
        rings = [ring(capacity, demand, alpha) for alpha in np.linspace(0, 1, 11)]
    else:
        floors = [ring(capacity, demand, alpha) for alpha in np.arange(cuboids) / cuboids]
        rings = [floor + np.array([0, 0, rise]) for floor in floors for rise in (0, 1 / cuboids)]
    faces = [rings[0], rings[-1]] + [
        np.array([lower[i - 1], lower[i], upper[i], upper[i - 1]])
        for lower, upper in pairwise(rings)
        for i in range(4)
    ]
    ax.computed_zorder = False
    # The smaller part goes on last and darker, so that it shows through the larger.
    sides = [(1, SAFE), (-1, FAILS)][:: 1 if sum(capacity.cut(1)) > sum(demand.cut(1)) else -1]
    for (side, colour), opacity in zip(sides, (0.24, 0.5), strict=True):
        parts = [part for face in faces if len(part := clipped(face, side)) > 2]
        if parts:
            # Given polygons of unequal length, Matplotlib pads them with uninitialised memory and
            # then scales its axes to it. Repeating each one's last corner leaves nothing to pad.
            corners = max(map(len, parts))
            parts = [np.pad(part, [(0, corners - len(part)), (0, 0)], "edge") for part in parts]
            ax.add_collection3d(Poly3DCollection(parts, color=colour, alpha=opacity, lw=0))
    contours = [outline(r).T for r in (rings if cuboids else rings[::2])]
    ax.add_collection3d(Line3DCollection(contours, color="C6", lw=0.4))
    ax.add_collection3d(Line3DCollection(np.transpose(rings, (1, 0, 2)), color="C6", lw=0.8))
    ax.set(xlim=_padded(demand), ylim=_padded(capacity))
    stage(ax, labels[::-1], elevation=22, azimuth=-62)
    ax.set_box_aspect((1, 1, 0.8), zoom=0.88)


def stage(ax: Any, labels: tuple[str, ...], *, elevation: float, azimuth: float) -> None:
    """Quiet 3D axes with α upwards."""
    ax.view_init(elevation, azimuth)
    for axis, label in zip((ax.xaxis, ax.yaxis, ax.zaxis), (*labels, "α"), strict=True):
        axis.set_pane_color("none")
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        axis.set_label_text(label, fontsize=9)
        axis.labelpad = -2
    ax.tick_params(pad=-2, labelsize=8)
    ax.set(zlim=(0, 1), zticks=[0, 0.5, 1])


def ring(capacity: FuzzyNumber, demand: FuzzyNumber, alpha: float) -> Array:
    """The four corners of the rectangle at one level."""
    (left, right), (near, far) = demand.cut(alpha), capacity.cut(alpha)
    return np.c_[[left, right, right, left], [near, near, far, far], 4 * [alpha]]


def outline(corners: Array) -> Array:
    return np.vstack([corners, corners[:1]]).T


def clipped(polygon: Array, side: int) -> Array:
    """The part of a convex polygon that is safe (side 1) or fails (side −1)."""
    kept = []
    for start, end in pairwise(outline(polygon).T):
        first, second = side * (start[1] - start[0]), side * (end[1] - end[0])
        if first >= 0:
            kept.append(start)
        if first * second < 0:
            kept.append(start + (end - start) * first / (first - second))
    return np.reshape(kept, (-1, 3))


def _padded(number: FuzzyNumber) -> tuple[float, float]:
    low, high = number.cut(0)
    margin = 0.12 * (high - low) or 1.0
    return low - margin, high + margin
