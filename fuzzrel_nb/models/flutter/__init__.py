"""Bending–torsion flutter and divergence of a typical section or a uniform cantilever wing."""

from fuzzrel_nb.models.flutter.pmethod import eigenvalues, track_modes
from fuzzrel_nb.models.flutter.shapes import mode_shapes
from fuzzrel_nb.models.flutter.stability import Boundary, boundary
from fuzzrel_nb.models.flutter.structures import Section, Wing
from fuzzrel_nb.models.flutter.wake import lift_deficiency

__all__ = [
    "Boundary",
    "Section",
    "Wing",
    "boundary",
    "eigenvalues",
    "lift_deficiency",
    "mode_shapes",
    "track_modes",
]
