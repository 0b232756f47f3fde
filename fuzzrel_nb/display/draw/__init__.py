"""Drawings that several notebooks share. Each takes the axes to draw on."""

from fuzzrel_nb.display.draw.memberships import membership, mountain, overlap, rectangles
from fuzzrel_nb.display.draw.solids import pyramid
from fuzzrel_nb.display.draw.wings import branches, planform, section

__all__ = [
    "branches",
    "membership",
    "mountain",
    "overlap",
    "planform",
    "pyramid",
    "rectangles",
    "section",
]
