"""The lever arm of one concrete section: given, 0.9 d, or from its compressed block under an axial force."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from notes_engine.codes.en1992 import lever_arm as clauses
from notes_engine.derivation.plain import plain
from notes_engine.errors import OutOfScope
from notes_engine.mechanics.strips import Block
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Length
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear.forces import Forces
from notes_engine.studies.concrete.shear.headings import LEVER_ARM, TRUSS
from notes_engine.studies.concrete.shear.keys import Station
from notes_engine.studies.concrete.shear.sizes import Sizes
from notes_engine.studies.concrete.shear.web import Web

_CURE = "Vérifiez la flexion, puis donnez le bras de levier par « z »."
_TOLERANCE = 1.01


class _Chord(NamedTuple):
    side: int
    block: Block
    narrows: bool
    M_s: float

    @property
    def fibre(self) -> str:
        return "fibre supérieure" if self.side > 0 else "fibre inférieure"


@dataclass(frozen=True)
class LeverArm:
    web: Web
    station: Station
    forces: Forces
    sizes: Sizes

    @property
    def is_given(self) -> bool:
        return self.station.bras_levier is not None or self.web.keys.z is not None

    @cached_property
    def z(self) -> Length:
        sheet = self.web.sheet
        if self.station.bras_levier is not None:
            return self.sizes.own("z", "bras_levier")
        if self.web.keys.z is not None:
            return self.web.datum("z", self.web.keys, "z")
        if self.station.is_stressed:
            with sheet.group(*LEVER_ARM):
                return self._from_the_block()
        with sheet.group(*TRUSS):
            return sheet.calc(clauses.lever_arm, self.sizes.d)

    @property
    def needs_equilibrium(self) -> bool:
        """Whether it is given, and is not the 0.9 d or less that any section without axial force may take."""
        return self.is_given and (self.station.is_stressed or si(self.z) > _TOLERANCE * 0.9 * si(self.sizes.d))

    @property
    def exceeds_equilibrium(self) -> bool:
        """Whether a given lever arm is more than the concrete alone allows, in a section that has a tension chord."""
        sides = self.forces.compressed_sides
        if not self.needs_equilibrium:
            return False
        if not self.web.keys.section:
            return True
        force = self._axial
        if self.station.M is None or not self.station.is_stressed:
            force += si(self.sizes.A_sl) * si(self.web.bars.f_sd)
        elif min(map(self.forces.face_stress, (1, -1))) >= 0:
            return False
        chords = [self._chord(side, force) for side in sides]
        return all(not chord or si(self.z) > _TOLERANCE * (si(self.sizes.d) - chord.block.centre) for chord in chords)

    @property
    def _axial(self) -> float:
        return sum(map(si, self.forces.axial))

    def _fibre_distance(self, side: int) -> float:
        profile = self.web.profile
        return profile.height - profile.region.z_G if side > 0 else profile.region.z_G

    def _chord(self, side: int, force: float) -> _Chord | None:
        """The block that carries at least `force` and the moment; None if no block carries the moment."""
        profile, d, M_s = self.web.profile, si(self.sizes.d), 0.0
        if self.station.M is not None:
            moment = plain(clauses.moment_about_steel.formula)
            M_s = moment(si(self.forces.M), self._axial, d, self._fibre_distance(side))
        face, strength = profile.height if side > 0 else 0.0, (si(self.web.eta_c), si(self.web.concrete.f_cd))
        for narrows in (False, True):
            stress = plain(clauses.block_stress.formula)(*strength, narrows)
            if not (block := profile.least_block(side, d, force / stress, M_s / stress)):
                return None
            chord = _Chord(side, block, narrows, M_s)
            if block.area <= 1.05 * block.depth * profile.width(face) + 1e-9:  # It does not narrow towards the face.
                break
        return chord

    def _worst_chord(self, force: float) -> _Chord:
        sides = self.forces.compressed_sides
        chords = [chord for side in sides if (chord := self._chord(side, force))]
        if len(chords) < len(sides):
            raise OutOfScope(f"Le béton comprimé n'équilibre pas le moment et l'effort normal de ce cas. {_CURE}")
        return max(chords, key=lambda chord: round(chord.block.centre, 8))

    def _state_moment(self, chord: _Chord) -> None:
        web, description = self.web, f"Distance du centre de gravité à la {chord.fibre}"
        if chord.side < 0:
            v = web.sheet.alias("v", web.section.z_G, description)
        else:
            v = web.context.found("v", self._fibre_distance(chord.side), kinds.LENGTH, description, ON_OUTLINE)
        web.sheet.calc(clauses.moment_about_steel, self.forces.M, self.forces.axial[0], self.sizes.d, v)

    def _state_block(self, chord: _Chord) -> Length:
        """Gives the depth of its centre."""
        web, station, block = self.web, self.station, chord.block
        fibre = chord.fibre if station.has("M") else f"{chord.fibre}, la plus défavorable"
        balanced = "$F_c$" if station.M is None else "$F_c$ et $M_s$"
        web.sheet.text(
            f"La zone comprimée part de la {fibre}. C'est la plus petite qui équilibre {balanced} sur la hauteur utile."
        )
        found, area = web.context.found, max(block.area, 0.0)
        found("a_c", block.depth, kinds.LENGTH, "Hauteur de la zone comprimée", of=station)
        A_cc = found("A_cc", area, kinds.AREA, "Aire de la zone comprimée", ON_OUTLINE, of=station)
        c = found("c", block.centre, kinds.LENGTH, "Profondeur du centre de la zone comprimée", ON_OUTLINE, of=station)
        sigma_c = web.sheet.calc(clauses.block_stress, web.eta_c, web.concrete.f_cd, chord.narrows)
        web.sheet.calc(clauses.block_resultants, sigma_c, A_cc, self.sizes.d, c)
        return c

    def _from_the_block(self) -> Length:
        web, d, N_Ed = self.web, self.sizes.d, self.forces.axial[0]
        chord = self._worst_chord(si(web.sheet.calc(clauses.chord_force, N_Ed, self.sizes.A_sl, web.bars.f_sd)))
        if self.station.M is not None:
            self._state_moment(chord)
        c = self._state_block(chord)
        if si(N_Ed) >= 0 or chord.M_s > 0:
            return web.sheet.calc(clauses.lever_arm_of_block, d, c)
        if 2 * si(d) <= web.profile.height:
            raise OutOfScope(f"La section est tendue, et ses armatures ne dépassent pas sa mi-hauteur. {_CURE}")
        return web.sheet.calc(clauses.lever_arm_in_tension, d, c, web.h)
