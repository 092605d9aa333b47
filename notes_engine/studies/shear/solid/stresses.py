"""The stresses of a solid section on a sheet: at its centroid, at a level, and wherever they are greatest."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from notes_engine.drawings import shear as drawings
from notes_engine.framework.context import Context
from notes_engine.mechanics import beam_stresses as theory
from notes_engine.mechanics.geometry import Point
from notes_engine.mechanics.layers import Elastic
from notes_engine.mechanics.solid_shear import Cut, SolidShear
from notes_engine.note.note import Note
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Force, Length, Modulus, Moment, Stress
from notes_engine.quantities.registry import Quantity, si, u

_SEARCHED = "Cherchée sur toutes les coupures"
_NOISE = 1e-6
"""A search stops this near, relatively, to a step of the outline."""


class Spot(NamedTuple):
    """A cut and its stress. `z` is told only if the cut is horizontal."""

    cut: Cut
    z: Length | None
    S: Modulus
    b: Length
    tau: Stress


@dataclass(frozen=True)
class Stresses:
    note: Note
    context: Context
    solid: SolidShear
    section: Elastic
    V: Force
    N: Force | None = None
    M: Moment | None = None

    def under(self, N: Force | None, M: Moment | None) -> "Stresses":
        return replace(self, N=N, M=M)

    def _length(self, name: str, size: float, description: str, source: str = _SEARCHED) -> Length:
        return self.context.found(name, round(size, 6) + 0.0, kinds.LENGTH, description, source)

    def _tau(self, S: Modulus, b: Length, tag: str, where: str) -> Stress:
        formula = theory.jouravsky.indexed(tag, f"Contrainte de cisaillement {where}")
        return self.note.calc(formula, self.V, S, b, self.section.I)

    def _width(self, z: float) -> float:
        return min(self.solid.region.width(z + side) for side in (0, -1e-12))

    def _across(self, z: float, tag: str, where: str) -> tuple[Modulus, Length, Stress]:
        """Over the whole width."""
        found = self.context.found
        S = found(f"S_{tag}", abs(self.solid.first_moment(z)), kinds.MODULUS, f"Moment statique {where}", ON_OUTLINE)
        b = found(f"b_{tag}", self._width(z), kinds.LENGTH, f"Largeur {where}", ON_OUTLINE)
        return S, b, self._tau(S, b, tag, where)

    def _through(self, cut: Cut, tag: str, where: str) -> tuple[Modulus, Length, Stress]:
        """Through one wall."""
        found, source = self.context.found, ON_OUTLINE
        if len(self.solid.region.rings) > 1:
            source = "Statique, et gauchissement continu autour des vides"
        S = found(f"S_{tag}", cut.S, kinds.MODULUS, f"Moment statique repris par la paroi {where}", source)
        if cut.inclination:
            length = found(f"l_{tag}", cut.length, kinds.LENGTH, "Longueur de la coupure", ON_OUTLINE)
            angle = Quantity(math.degrees(cut.inclination), u.degree)
            beta = self.note.solved(f"beta_{tag}", angle, "Inclinaison de la paroi", source=ON_OUTLINE)
            b = self.note.calc(theory.true_thickness.indexed(tag), length, beta)
        else:
            b = found(f"b_{tag}", cut.length, kinds.LENGTH, f"Épaisseur de la paroi {where}", ON_OUTLINE)
        return S, b, self._tau(S, b, tag, where)

    def _exceeds_the_mean(self, cut: Cut, z: float) -> bool:
        mean = abs(self.solid.first_moment(z)) / (self._width(z) * self.solid.inertia)
        return self.solid.stress(cut) > mean * (1 + _NOISE)

    def greatest_shear(self) -> Spot:
        solid, note = self.solid, self.note
        S_G, _, _ = self._across(solid.region.z_G, "G", "au centre de gravité")
        note.calc(theory.lever_arm, self.section.I, S_G)
        cut = solid.most_sheared
        if self._exceeds_the_mean(cut, solid.peak):
            self._over_the_depth("moy", "cisaillement moyen le plus fort", "à cette cote")
            spot = self._in_a_wall(cut)
        else:
            spot = self._over_the_depth("max", "cisaillement maximal", "là où le cisaillement est maximal")
        note.calc(theory.reduced_area, spot.b, self.section.I, spot.S)
        return spot

    def _over_the_depth(self, tag: str, what: str, where: str) -> Spot:
        solid = self.solid
        z = self.context.found(f"z_{tag}", solid.peak, kinds.LENGTH, f"Cote du {what}", "Cherchée sur toute la hauteur")
        S, b, tau = self._across(solid.peak, tag, where)
        self.note.drawing(
            "Contrainte de cisaillement sur la hauteur, en moyenne sur la largeur",
            lambda: drawings.profile(
                solid.region, solid.profile[0], solid.profile[1] * si(self.V), (solid.peak, si(tau))
            ),
        )
        return Spot(solid.worst_wall(solid.peak), z, S, b, tau)

    def _in_a_wall(self, cut: Cut) -> Spot:
        (y_1, z_1), (y_2, z_2) = cut.ends
        direction = "verticale" if cut.is_vertical else "horizontale"
        self.note.text(f"Le cisaillement dépasse cette moyenne dans une paroi, sur une coupure {direction}.")
        self._length("y_max", (y_1 + y_2) / 2, "Position du milieu de la coupure, à droite du centre de gravité")
        z = self._length("z_max", (z_1 + z_2) / 2, "Cote du cisaillement maximal")
        S, b, tau = self._through(cut, "max", "à cette coupure")
        self.note.drawing("Coupure la plus cisaillée", lambda: drawings.cut(self.solid.region, cut.ends, si(tau)))
        return Spot(cut, None if cut.is_vertical else z, S, b, tau)

    def at_level(self, z: Length) -> Spot:
        cut = self.solid.worst_wall(si(z))
        if self._exceeds_the_mean(cut, si(z)):
            return Spot(cut, z, *self._through(cut, "P", "au point étudié"))
        return Spot(cut, z, *self._across(si(z), "P", "au point étudié"))

    def _normal(self, point: Point, z: Length | None, tag: str, name: str) -> Stress:
        """`z` is the level of the point, if it is already told."""
        section, axial = self.section, [] if self.N is None else [self.N]
        if self.M is None and self.N is None:
            return self.context.found(name, 0, kinds.STRESS, "Contrainte normale", "Ni effort normal, ni moment")
        if z is None:
            z = section.z_G if self.M is None else self._length(f"z_{tag}", point[1], "Cote du point", ON_OUTLINE)
        if self.M is None or not self.solid.tilt:
            moments = [] if self.M is None else [self.M]
            return self.note.calc(
                theory.normal_stress.named(name), axial, section.A, moments, z, section.z_G, section.I
            )
        y = self._length(f"y_{tag}", point[0], "Position du point, à droite du centre de gravité", ON_OUTLINE)
        k_n = self.context.once(
            (self.solid, "tilt"),
            lambda: self.context.found("k_n", self.solid.tilt, kinds.RATIO, "Pente de l'axe neutre", ON_OUTLINE),
        )
        return self.note.calc(
            theory.skew_normal_stress.named(name), axial, section.A, self.M, y, z, section.z_G, k_n, section.I
        )

    def mohr(self, spot: Spot) -> None:
        """On the less compressed face of the cut."""
        face = min(spot.cut.ends, key=lambda point: si(self.M or 0) * self.solid.bending(point))
        if self.M is not None and (self.solid.tilt or spot.cut.is_vertical):
            self.note.text("Le point étudié est sur la face la moins comprimée de la paroi.")
        sigma, tau, calc = self._normal(face, spot.z, "f", "sigma_x"), spot.tau, self.note.calc
        calc(theory.principal_direction, calc(theory.principal_stresses, sigma, tau)[1], tau)
        caption = "Cercle de Mohr, en MPa (V : plan de la section ; H : plan de la coupure)"
        self.note.drawing(caption, lambda: drawings.mohr(si(sigma) / 1e6, si(tau) / 1e6))

    def extreme(self, side: int) -> Stress:
        """The greatest principal compression if `side` is 1, or tension if it is -1, as a positive number."""
        V, N, M = (si(force or 0) for force in (self.V, self.N, self.M))
        (cut, point), tag = self.solid.worst_principal(V, N, M, side), "c" if side > 0 else "t"
        self.note.text("Elle est cherchée sur les deux faces de toutes les coupures, horizontales et verticales.")
        z = self._length(f"z_{tag}", point[1], "Cote du point")
        if self.solid.stress(cut) * self.solid.region.area < 1e-4:
            tau = self.context.found(f"tau_{tag}", 0, kinds.STRESS, "Contrainte de cisaillement", "Fibre extrême")
        else:
            tau = self._through(cut, tag, "en ce point")[2]
        formula = theory.principal_compression if side > 0 else theory.principal_tension
        return self.note.calc(formula, self._normal(point, z, tag, f"sigma_x_{tag}"), tau)
