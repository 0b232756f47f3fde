"""Fuzzy numbers and their cuts."""

from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from fuzzrel_nb.display.draw.solids import FAILS, SAFE, clipped, outline, ring, stage
from fuzzrel_nb.fuzzy import FuzzyNumber, TaylorBand


def membership(ax: Any, number: FuzzyNumber, *, fill: bool = True, **style: Any) -> None:
    """A membership function. `style` goes to Matplotlib's ``plot``."""
    x = np.r_[number.lows, number.highs[::-1]]
    y = np.r_[number.levels, number.levels[::-1]]
    (line,) = ax.plot(x, y, **style)
    if fill:
        ax.fill(x, y, color=line.get_color(), alpha=0.1, lw=0)
    ax.set(ylim=(0, 1.06), ylabel="Membership α")


def overlap(ax: Any, capacity: FuzzyNumber, demand: FuzzyNumber, labels: tuple[str, str]) -> None:
    """Two memberships, with the part that they share shaded."""
    membership(ax, capacity, color=SAFE, label=labels[0])
    membership(ax, demand, color="C2", ls="--", label=labels[1])
    left, right = ax.get_xlim()
    x = np.linspace(left, right, 1000)
    shared = np.minimum(capacity.membership(x), demand.membership(x))
    ax.fill_between(x, shared, color=FAILS, alpha=0.6, lw=0, label="overlap")


def rectangles(ax: Any, capacity: FuzzyNumber, demand: FuzzyNumber, alpha: float) -> None:
    """The pairs (demand, capacity) that are possible at one level, inside those of the support."""
    base, corners = ring(capacity, demand, 0), ring(capacity, demand, alpha)
    ax.plot(*outline(base)[:2], color="C6", lw=0.8, ls=":")
    for side, colour, label in ((1, SAFE, "safe"), (-1, FAILS, "fails")):
        ax.fill(*clipped(corners, side).T[:2], color=colour, alpha=0.55, label=label)
    ax.plot(*outline(corners)[:2], color="C6", lw=1, marker="o", ms=2)
    ax.margins(0.12)
    ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
    ax.axline(2 * [base[:, :2].mean()], slope=1, color=FAILS, lw=1)


def mountain(ax: Any, band: TaylorBand, labels: tuple[str, str]) -> None:
    """A band's curves at each level, on 3D axes, and the fuzzy number where they cross zero."""
    ax.computed_zorder = False
    zero = band.crossing()
    for alpha in np.linspace(0, 1, 5):
        low, high = band.cut(alpha)
        x, y = np.r_[band.grid, band.grid[::-1]], np.r_[low, high[::-1]]
        ax.add_collection3d(Poly3DCollection([np.c_[x, y, 0 * x + alpha]], color=SAFE, alpha=0.22))
        ax.plot(x, y, alpha, color=SAFE, lw=1.8 if alpha == 1 else 0.7)
        ax.plot(zero.cut(alpha), [0, 0], alpha, "o-", color=FAILS, lw=1, ms=3.5, zorder=5)
    ends, heights = np.r_[zero.lows, zero.highs[::-1]], np.r_[zero.levels, zero.levels[::-1]]
    ax.plot(ends, 0 * ends, heights, color=FAILS, lw=2.2)
    stage(ax, labels, elevation=24, azimuth=-72)
    ax.xaxis.set_major_locator(MaxNLocator(6))
    ax.set_box_aspect((1.7, 1.1, 1.15), zoom=1.08)
