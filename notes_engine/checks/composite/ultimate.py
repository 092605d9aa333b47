"""A composite section at the ultimate limit state: bending as its class allows, shear, and both together."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

from notes_engine.checks.composite.slab import check_slab
from notes_engine.codes.en1993 import cross_sections, shear_buckling
from notes_engine.codes.en1994 import bending as clauses
from notes_engine.codes.standards import EN_1994_2
from notes_engine.errors import OutOfScope
from notes_engine.framework.cases import Checker, Selection
from notes_engine.framework.sweep import Sheet
from notes_engine.parts.composite import bars, plastic, reduced
from notes_engine.parts.composite.classes import Classes, ElasticBuckling
from notes_engine.parts.composite.effective import effective_stresses, flange_losses
from notes_engine.parts.composite.elements import Plate
from notes_engine.parts.composite.girder import Girder
from notes_engine.parts.composite.outline import WEB_IN_SHEAR
from notes_engine.parts.composite.plastic import Material, Plastic
from notes_engine.parts.composite.stresses import Loading, Stresses, greater
from notes_engine.parts.materials.properties import BarProperties, ConcreteProperties
from notes_engine.parts.steel.web_panel import FLANGE_INDUCED
from notes_engine.quantities.kinds import Force, Length, Moment, Stress
from notes_engine.quantities.registry import at_most, si

BENDING, SHEAR, INTERACTION = "Flexion", "Effort tranchant", "Flexion et effort tranchant"


@dataclass(frozen=True)
class Ultimate:
    girder: Girder
    loading: Loading
    selection: Selection

    @property
    def sheet(self) -> Sheet:
        return self.girder.sheet

    @cached_property
    def checker(self) -> Checker:
        return Checker(self.sheet, self.selection)

    @cached_property
    def sagging(self) -> bool:
        return bool(si(self.loading.M_Ed) >= 0)

    @cached_property
    def classes(self) -> Classes:
        return Classes(self.girder, self.sagging, ElasticBuckling(self.girder, self.loading))

    @cached_property
    def V_Ed(self) -> Force:
        return self.loading.V_Ed() if self.loading.V_Ed else 0.0

    def run(self) -> int | None:
        """Gives the class, if it could be found."""
        is_classed = self.checker.attempt(BENDING, clauses.ELASTIC, self._bending)
        if self.loading.V_Ed:
            self._shear()
            if is_classed and self.selection.includes(INTERACTION):
                self.checker.attempt(INTERACTION, EN_1994_2.at("6.2.2.4"), self._interaction)
        self._flange_induced(is_classed)
        return self.classes.of_section if is_classed and self.selection.any(BENDING) else None

    @cached_property
    def _plastic(self) -> Plastic | None:
        """None if the section must be checked on its stresses."""
        girder, section, classes = self.girder, self.girder.section, self.classes
        result, reason = plastic.gross(girder, self.sagging), ""
        is_effective_class_2 = (
            classes.of_section == 3
            and max(classes.of_plates["fs"], classes.of_plates["fi"]) <= 2
            and section.classe_2_efficace
        )
        if classes.of_section > 2 and not is_effective_class_2:
            reason = "sa classe ne lui permet pas d'atteindre son moment plastique"
        elif not self.sagging:
            reason = bars.plastic_objection(girder)
        if is_effective_class_2 and not reason:
            result = reduced.effective_class_2(girder, self.sagging)
        if self.sagging and section.acier.is_high_grade and not at_most(0.6 * si(girder.h), si(result.axis.z_pl)):
            reason = reason or "en S420 ou S460, sa hauteur comprimée dépasse 40 % de sa hauteur"
        if reason:
            self.sheet.text(f"La section est justifiée en élasticité, car {reason}.")
        return None if reason else result

    def _resistance(self, result: Plastic, suffix: str = "") -> Moment:
        M_Rd, calc = result.M_pl_Rd, self.sheet.calc
        if self.sagging and self.girder.section.acier.is_high_grade:
            M_Rd = calc(clauses.high_grade_moment.indexed(suffix), M_Rd, self.girder.h, result.axis.z_pl)
        if self.sagging and self.loading.spans_are_unequal:
            M_Rd = calc(clauses.unequal_spans_moment.indexed(suffix), M_Rd)
        return M_Rd

    def _bending(self) -> None:
        if not self.selection.any(BENDING):
            return
        if result := self._plastic:
            self.checker.check(BENDING, clauses.PLASTIC, lambda: self.loading.M_Ed, partial(self._resistance, result))
        else:
            self._elastic_bending(effective_stresses(self.classes.elastic, self.classes.buckles))

    def _elastic_bending(self, stresses: Stresses) -> None:
        girder, context, section = self.girder, self.girder.context, self.girder.section

        def check(part: str, stress: Callable[[], Stress], limit: Callable[[], Stress]) -> bool:
            return self.checker.check(f"{BENDING}, {part}", clauses.ELASTIC, stress, limit)

        def check_plate(plate: Plate) -> bool:
            return check(plate.noun, partial(stresses.worst_in, plate), lambda: plate.f_yd)

        is_drawn = check_plate(girder.bottom)
        check_plate(girder.top)
        if girder.has_weaker_web:
            check_plate(girder.web)
        if (layer := stresses.top_bars) and (steel := section.armatures):
            check("armatures", partial(stresses.bars, layer), lambda: BarProperties(context, steel).f_sd)
        else:
            f_cd = ConcreteProperties(context, section.beton).composite_f_cd
            check_slab(self.checker, BENDING, clauses.ELASTIC, stresses, f_cd)
        if given := self.loading.web_stresses:
            check("contraintes données dans l'âme", lambda: greater(*given()), lambda: girder.web.f_yd)
        if is_drawn:
            stresses.draw("Contraintes élastiques à l'ELU")

    def _is_compact(self) -> bool:
        return Ultimate(self.girder.silent(), self.loading, self.selection).classes.is_class_1_or_2()

    def _objection_to_bars(self) -> str:
        """It bears only on the sections that their plates would let reach a plastic moment."""
        girder = self.girder
        if self.sagging or not girder.bars:
            return ""
        is_compact = girder.once("compact", self._is_compact)
        return bars.plastic_objection(girder) if is_compact or girder.section.peek("classe_2_efficace") else ""

    @cached_property
    def _effective_layers(self) -> list[plastic.Layer] | None:
        """None unless a flange is of class 4, or the bars may not yield."""
        losses = flange_losses(self.girder, self.classes.free_flanges)
        objection = self._objection_to_bars()
        if not (losses or objection):
            return None
        counted = list(plastic.gross(self.girder, self.sagging).axis.layers)
        if objection:
            self.sheet.text(
                f"Les moments plastiques qui suivent ne comptent que l'acier de la section, car {objection}."
            )
            counted = [layer for layer in counted if layer.material is not Material.BARS]
        return reduced.with_effective_flanges(self.girder, counted, losses)

    @cached_property
    def _M_f_Rd(self) -> Moment:
        return reduced.flanges_alone(self.girder, self.sagging, self._effective_layers).M_pl_Rd

    def _flange_contribution(self, spacing: Length) -> Force:
        """Of the steel flange with the lesser plastic moment; only between transverse stiffeners."""
        girder, web = self.girder, self.girder.web
        flange = min(
            girder.bottom, girder.top, key=lambda plate: round(si(plate.area) * si(plate.depth) * si(plate.f_y), 3)
        )
        own = flange.width, flange.depth, flange.f_y, flange.epsilon
        panel, gamma_M1 = (web.depth, web.width, web.f_y, spacing), girder.web_resistance.panel.gamma_M1
        moments = self.loading.M_Ed, self._M_f_Rd
        return self.sheet.calc(shear_buckling.flange_contribution, *own, panel, *moments, gamma_M1)

    @cached_property
    def _V_Rd(self) -> Force:
        web = self.girder.web_resistance
        V_pl_a_Rd = web.V_pl_a_Rd
        if not web.buckles:
            return V_pl_a_Rd
        if web.panel.a is not None:
            return web.with_buckling([web.V_bw_Rd, self._flange_contribution(web.panel.a)])
        with WEB_IN_SHEAR.on(self.sheet):
            return web.with_buckling([web.V_bw_Rd])

    def _shear(self) -> None:
        web, checker = self.girder.web_resistance, self.checker
        if not self.selection.includes(SHEAR):
            return
        counts_flanges = web.buckles and web.panel.a is not None  # The moment then lowers the resistance.
        check = checker.interaction if counts_flanges else checker.check
        check(SHEAR, EN_1994_2.at("6.2.2"), lambda: self.V_Ed, lambda: self._V_Rd)

    def _flange_induced(self, is_classed: bool) -> None:
        """Under a slab too, on the area of the steel flange (EN 1994-2 § 6.5.2)."""
        girder = self.girder
        flange = girder.top if self.sagging else girder.bottom

        def yields() -> bool:
            try:
                return is_classed and self._plastic is not None and self._plastic.axis.compresses(flange.tag)
            except OutOfScope:  # The check in bending says so.
                return False

        self.checker.check(
            FLANGE_INDUCED,
            shear_buckling.FLANGE_INDUCED,
            lambda: girder.web_resistance.depth_to_thickness,
            lambda: girder.web_resistance.flange_induced_limit(flange, is_plastic=yields()),
        )

    def _interaction(self) -> None:
        girder, calc, M_Ed, V = self.girder, self.sheet.calc, self.loading.M_Ed, abs(si(self.V_Ed))
        if self._plastic:
            if not at_most(V, 0.5 * si(self._V_Rd)):
                rho = calc(cross_sections.shear_reduction, self.V_Ed, self._V_Rd)
                sheared = reduced.with_shear(girder, self.sagging, rho, has_hole=self.classes.of_section == 3)
                M_Rd = self._resistance(sheared, "V")
                self.checker.interaction(INTERACTION, EN_1994_2.at("6.2.2.4"), lambda: M_Ed, lambda: M_Rd)
        elif not at_most(V, 0.5 * si(V_bw_Rd := girder.web_resistance.V_bw_Rd)):
            whole = plastic.gross(girder, self.sagging)
            if self._effective_layers:
                title = "Moment plastique, avec les seules parties efficaces"
                whole = plastic.resist(self.sheet, self._effective_layers, self.sagging, "eff", "M_pl_eff_Rd", title)
            if abs(si(M_Ed)) < si(self._M_f_Rd):
                self.sheet.text(
                    "Les semelles suffisent à reprendre le moment. Le critère d'interaction est alors évalué sous leur "
                    "moment résistant : il ne peut pas dépasser 1, et sa valeur ne mesure pas la marge."
                )
            criterion = calc(shear_buckling.interaction, M_Ed, self._M_f_Rd, whole.M_pl_Rd, self.V_Ed, V_bw_Rd)
            self.checker.interaction(INTERACTION, shear_buckling.INTERACTION, lambda: criterion)
