"""The plastic moments of a floor beam with full shear connection."""

from dataclasses import dataclass
from functools import cached_property, partial

from notes_engine.codes.en1993 import cross_sections
from notes_engine.codes.en1994 import bending
from notes_engine.codes.en1994 import floor_beam as clauses
from notes_engine.drawings import floor as drawings
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.mechanics import layers
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.outline import Subject, stated_once
from notes_engine.quantities.kinds import Force, Length, Moment
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.composite.floor import classes
from notes_engine.studies.composite.floor.outline import PLASTIC_MOMENT, SIGNS
from notes_engine.studies.composite.floor.slab import Reinforcement, Slab


@dataclass(frozen=True)
class _Steel:
    """The beam as the closed forms see it: whole, or with its shear area weakened."""

    F_a: Force
    Z_a: Length
    b_f: Length
    t_w: Length
    suffix: str = ""


@dataclass(frozen=True)
class Bent:
    M_Rd: Moment
    depth: float
    """Of the neutral axis below the top of the slab, in metres."""
    compresses_steel: bool = True


@dataclass(frozen=True, eq=False)
class PlasticMoments(Subject):
    member: Member
    slab: Slab
    bars: Reinforcement
    is_held: bool
    """The connectors keep the top flange from buckling."""

    @property
    def _is_rolled(self) -> bool:
        return "r" in self.member.dimensions.sizes

    @cached_property
    def _whole(self) -> _Steel:
        sizes = self.member.dimensions.sizes
        return _Steel(self.member.N_pl_Rd, self.slab.Z_a, sizes.get("b_fs", sizes["b"]), sizes["t_w"])

    def _sheared(self, rho: float) -> _Steel:
        """A rolled section's shear area takes in its fillets and the root of each flange."""
        member, whole, calc, sizes = self.member, self._whole, self.sheet.calc, self.member.dimensions.sizes
        if self._is_rolled:
            A_v, Z_a = member.A_v("z"), whole.Z_a
            b_f = calc(clauses.sheared_flange, whole.b_f, whole.t_w, sizes["r"], rho)
        else:
            A_v, b_f = calc(layers.rectangle_area.named("A_w", "Aire de l'âme"), sizes["h_w"], whole.t_w), whole.b_f
            Z_a = calc(
                clauses.sheared_centroid, member.A, whole.Z_a, A_v, member.walls.thickness("fs"), sizes["h_w"], rho
            )
        F_a, t_w = calc(clauses.sheared_steel, member.A, A_v, whole.t_w, member.f_yd, rho)
        return _Steel(F_a, Z_a, b_f, t_w, "V")

    @stated_once()
    def _whole_arm(self, *, sagging: bool) -> Length:
        return self._arm_about(self._whole, sagging=sagging)

    def _arm_about(self, steel: _Steel, *, sagging: bool) -> Length:
        slab, calc = self.slab, self.sheet.calc
        if sagging:
            return calc(clauses.slab_arm.indexed(steel.suffix), steel.Z_a, slab.h_p, slab.h_c)
        return calc(clauses.bar_arm.indexed(steel.suffix), steel.Z_a, slab.h_p, slab.h_c, self.bars.h_s)

    def _arm(self, steel: _Steel, *, sagging: bool) -> Length:
        """Of the slab's force. Shear leaves the centroid of a rolled section where it was."""
        if steel is self._whole:
            return self._whole_arm(sagging=sagging)
        if self._is_rolled:
            return self.sheet.alias(f"d_{steel.suffix}", self._whole_arm(sagging=sagging))
        return self._arm_about(steel, sagging=sagging)

    def _in_steel(self, steel: _Steel, F: Force, *, sagging: bool) -> tuple[Length, Moment]:
        """With the depth of the axis below the top of the steel."""
        member, sheet, suffix, d = self.member, self.sheet, steel.suffix, self._arm(steel, sagging=sagging)
        t_f, h_w, f_yd = member.walls.thickness("fs"), member.dimensions.sizes["h_w"], member.f_yd
        if si(steel.F_a) - si(F) > 2 * si(f_yd) * (si(steel.b_f) * si(t_f) + si(steel.t_w) * si(h_w)):
            raise OutOfScope("L'axe neutre plastique est sous l'âme : revoyez la conception de la poutre.")
        if sheet.calc(clauses.axis_is_in_flange, steel.F_a, F, steel.b_f, t_f, f_yd):
            Z_p, M_Rd = sheet.calc(clauses.axis_in_flange.indexed(suffix), steel.F_a, F, d, steel.Z_a, steel.b_f, f_yd)
            return sheet.alias(f"z_p_{suffix}" if suffix else "z_p", Z_p), M_Rd
        if self._is_rolled and steel is self._whole:
            sheet.text("Les congés étant négligés, cet axe est plus bas que celui de la classe, et le moment minoré.")
        in_web = clauses.axis_in_web.indexed(suffix)
        return sheet.calc(in_web, steel.F_a, F, d, steel.Z_a, steel.b_f, t_f, steel.t_w, f_yd)

    @stated_once()
    def _overall_depth(self) -> Length:
        low, high = self.member.shape.region.extent
        h_a = self.member.properties.length("h_a", high - low, "Hauteur du profilé")
        return self.sheet.calc(arithmetic.total.named("h", "Hauteur totale"), [h_a, self.slab.h_p, self.slab.h_c])

    def _sagging(self, steel: _Steel) -> Bent:
        slab, calc, suffix = self.slab, self.sheet.calc, steel.suffix
        if is_in_slab := at_most(steel.F_a, slab.F_c):
            x_pl, M_Rd = calc(clauses.axis_in_slab.indexed(suffix), steel.F_a, slab.F_c, steel.Z_a, slab.h_p, slab.h_c)
        else:
            z_p, M_Rd = self._in_steel(steel, slab.F_c, sagging=True)
            x_pl = calc(arithmetic.total.named("x_pl", "Hauteur comprimée").indexed(suffix), [slab.h_c, slab.h_p, z_p])
        if self.member.section.acier.is_high_grade:
            h = self._overall_depth()
            z_pl = calc(bending.axis_below.indexed(suffix).under(clauses.PLASTIC), h, x_pl)
            M_Rd = calc(bending.high_grade_moment.indexed(suffix).under(clauses.PLASTIC), M_Rd, h, z_pl)
        return Bent(M_Rd, si(x_pl), compresses_steel=not is_in_slab)

    def _hogging(self, steel: _Steel, F_s: Force) -> Bent:
        z_p, M_Rd = self._in_steel(steel, F_s, sagging=False)
        return Bent(M_Rd, si(z_p) + si(self.slab.h_c) + si(self.slab.h_p))

    def _draw(self, bent: Bent, *, sagging: bool) -> None:
        floor = self.slab.drawn(None if sagging else self.bars.h_s)
        in_slab = 0.85 * si(self.slab.f_cd) if sagging else -si(self.bars.steel.f_sd)
        caption = f"Contraintes plastiques sous moment {SIGNS[sagging]} (ANP : axe neutre plastique ; cotes en mm)"
        self.sheet.drawing(caption, partial(drawings.stresses, floor, bent.depth, si(self.member.f_yd), in_slab))

    def _state_sagging(self, steel: _Steel) -> Bent:
        bent = self._sagging(steel)
        if bent.compresses_steel:
            classes.require_plastic_in_sagging(self.member, self.slab.F_c, is_held=self.is_held)
        else:
            self.sheet.text("Le profilé est entièrement tendu : **la section est de classe 1**.")
        self._draw(bent, sagging=True)
        return bent

    def _state_hogging(self, steel: _Steel) -> Bent:
        if not self.bars.is_counted:
            classes.require_plastic_in_hogging(self.member, self.bars.F_s)
            return Bent(self.member.M_Rd("y", is_plastic=True), 0.0)
        bent = self._hogging(steel, self.bars.F_s)
        classes.require_plastic_in_hogging(self.member, self.bars.F_s)
        self._draw(bent, sagging=False)
        return bent

    @stated_once()
    def _attempt(self, sagging: bool) -> Bent | OutOfScope:
        with self.sheet.under(PLASTIC_MOMENT[sagging]):
            try:
                return self._state_sagging(self._whole) if sagging else self._state_hogging(self._whole)
            except OutOfScope as limit:
                return limit

    def within_method(self, sagging: bool) -> Bent | None:
        """None where the check of bending is out of scope, and says why."""
        bent = self._attempt(sagging)
        return bent if isinstance(bent, Bent) else None

    def M_Rd(self, sagging: bool) -> Moment:
        if isinstance(bent := self._attempt(sagging), OutOfScope):
            raise bent
        return bent.M_Rd

    def M_V_Rd(self, sagging: bool, rho: float) -> Moment:
        """After `M_Rd`, whose class stands although the axis moves: EN 1994-1-1 § 6.2.2.4."""
        member, calc = self.member, self.sheet.calc
        self.sheet.text("Le moment résistant est recalculé avec l'aire cisaillée ainsi affaiblie (indice V).")
        if sagging:
            return self._sagging(self._sheared(rho)).M_Rd
        if self.bars.is_counted:
            steel = self._sheared(rho)
            return self._hogging(steel, calc(clauses.balanced_bars, self.bars.F_s, steel.F_a)).M_Rd
        reduced = cross_sections.reduced_by_shear.named("W_V_y", "Module réduit par l'effort tranchant")
        W = calc(reduced, member.properties.W_pl("y"), [rho], [member.properties.sheared_modulus("y", "z")])
        return calc(cross_sections.bending_resistance.named("M_V_y_Rd"), W, member.f_yd)
