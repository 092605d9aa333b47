"""The lever arm of one concrete section: given, 0.9 d, or from its compressed block under an axial force."""

from functools import cached_property
from typing import NamedTuple

from notes_engine.codes.en1992 import lever_arm as clauses
from notes_engine.derivation.plain import plain
from notes_engine.errors import OutOfScope
from notes_engine.mechanics.strips import Block
from notes_engine.parts.materials.properties import (
    BarProperties,
    ConcreteProperties,
)
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Length, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear.web import Loaded

_CURE = "Vérifiez la flexion, puis donnez le bras de levier par « z »."
_TOLERANCE = 1.01


class _Chord(NamedTuple):
    side: int
    block: Block
    narrows: bool
    M_s: float


class LeverArm:
    def __init__(self, loaded: Loaded) -> None:
        self.loaded, self.web, self.point, self.context = loaded, loaded.web, loaded.point, loaded.context
        self.is_used = False

    @property
    def is_given(self) -> bool:
        return self.point.bras_levier is not None or self.web.keys.z is not None

    @cached_property
    def z(self) -> Length:
        self.is_used = True
        if self.point.bras_levier is not None:
            return self.loaded.own("bras_levier", "Bras de levier", name="z")
        if self.web.keys.z is not None:
            return self.web.datum("z", self.web.keys, "z", "Bras de levier")
        return self._from_the_block() if self.point.is_stressed else self.loaded.calc(clauses.lever_arm, self.loaded.d)

    @property
    def needs_equilibrium(self) -> bool:
        """Whether it is given, and is not the 0.9 d or less that any section without axial force may take."""
        if not (self.is_used and self.is_given):
            return False
        return self.point.is_stressed or si(self.z) > _TOLERANCE * 0.9 * si(self.loaded.d)

    @property
    def exceeds_equilibrium(self) -> bool:
        """Whether a given lever arm is more than the concrete alone allows, in a section that has a tension chord."""
        loaded, sides = self.loaded, self.loaded.compressed_sides
        if not self.needs_equilibrium:
            return False
        if not self.web.keys.section:
            return True
        force = self._axial
        if self.point.M is None or not self.point.is_stressed:
            force += si(loaded.A_sl) * si(BarProperties(self.context, self.web.keys.armatures).f_sd)
        elif min(map(loaded.face_stress, (1, -1))) >= 0:
            return False
        chords = [self._chord(side, force) for side in sides]
        return all(not chord or si(self.z) > _TOLERANCE * (si(loaded.d) - chord.block.centre) for chord in chords)

    @property
    def _axial(self) -> float:
        return sum(map(si, self.loaded.axial))

    @cached_property
    def _strength(self) -> tuple[float, Stress]:
        concrete = self.web.keys.beton
        eta_c = self.web.once(
            "eta_c", lambda: self.loaded.calc(clauses.block_factor, ConcreteProperties(self.context, concrete).f_ck)
        )
        return eta_c, ConcreteProperties(self.context, concrete).f_cd

    def _fibre_distance(self, side: int) -> float:
        profile = self.web.profile
        return profile.height - profile.region.z_G if side > 0 else profile.region.z_G

    def _chord(self, side: int, force: float) -> _Chord | None:
        """The block that carries at least `force` and the moment; None if no block carries the moment."""
        profile, d, M_s = self.web.profile, si(self.loaded.d), 0.0
        if self.point.M is not None:
            moment = plain(clauses.moment_about_steel.formula)
            M_s = moment(si(self.loaded.M), self._axial, d, self._fibre_distance(side))
        face = profile.height if side > 0 else 0.0
        for narrows in (False, True):
            stress = plain(clauses.block_stress.formula)(*map(si, self._strength), narrows)
            if not (block := profile.least_block(side, d, force / stress, M_s / stress)):
                return None
            chord = _Chord(side, block, narrows, M_s)
            if block.area <= 1.05 * block.depth * profile.width(face) + 1e-9:  # It does not narrow towards the face.
                break
        return chord

    def _from_the_block(self) -> Length:
        loaded, calc, found = self.loaded, self.loaded.calc, self.context.found
        d, N_Ed = loaded.d, loaded.axial[0]
        F_c = calc(clauses.chord_force, N_Ed, loaded.A_sl, BarProperties(self.context, self.web.keys.armatures).f_sd)
        chords = [chord for side in loaded.compressed_sides if (chord := self._chord(side, si(F_c)))]
        if len(chords) < len(loaded.compressed_sides):
            raise OutOfScope(f"Le béton comprimé n'équilibre pas le moment et l'effort normal de ce cas. {_CURE}")
        side, block, narrows, M_s = max(chords, key=lambda chord: round(chord.block.centre, 8))
        sigma_c, fibre = (
            calc(clauses.block_stress, *self._strength, narrows),
            "supérieure" if side > 0 else "inférieure",
        )
        if self.point.M is not None:
            description = f"Distance du centre de gravité à la fibre {fibre}"
            v = found("v", self._fibre_distance(side), kinds.LENGTH, description, ON_OUTLINE)
            calc(clauses.moment_about_steel, loaded.M, N_Ed, d, v)
        self.web.sheet.text(
            f"La zone comprimée part de la fibre {fibre}{'' if self.point.has('M') else ', la plus défavorable'}. "
            f"C'est la plus petite qui équilibre $F_c${'' if self.point.M is None else ' et $M_s$'}, "
            "sans dépasser les armatures tendues."
        )
        found("a_c", block.depth, kinds.LENGTH, "Hauteur de la zone comprimée")
        A_cc = found("A_cc", max(block.area, 0.0), kinds.AREA, "Aire de la zone comprimée", ON_OUTLINE)
        c = found("c", block.centre, kinds.LENGTH, f"Distance de son centre à la fibre {fibre}", ON_OUTLINE)
        calc(clauses.block_resultants, sigma_c, A_cc, d, c)
        if si(N_Ed) >= 0 or M_s > 0:
            return calc(clauses.lever_arm_of_block, d, c)
        if 2 * si(d) <= self.web.profile.height:
            raise OutOfScope(f"La section est tendue, et ses armatures ne dépassent pas sa mi-hauteur. {_CURE}")
        h = self.web.measured("h", self.web.profile.height, kinds.LENGTH, "Hauteur de la section")
        return calc(clauses.lever_arm_in_tension, d, c, h)
