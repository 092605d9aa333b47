"""The shear between a web and one of its flanges, at one section."""

from dataclasses import dataclass
from functools import cached_property

from notes_engine.codes.en1992 import shear as clauses
from notes_engine.mechanics import beam_stresses
from notes_engine.note.blocks import Grid
from notes_engine.quantities.kinds import Amount, Length, Stress
from notes_engine.quantities.registry import Unit, u
from notes_engine.studies.concrete.shear.flanges import Placed, is_stretched_after_all
from notes_engine.studies.concrete.shear.forces import Forces
from notes_engine.studies.concrete.shear.headings import DATA
from notes_engine.studies.concrete.shear.truss import within
from notes_engine.studies.concrete.shear.web import JUNCTIONS_RANK, Web

JUNCTION_STRUTS, STITCHING = "Bielles de la jonction", "Coutures de la jonction"
SYMBOLS = {"cot_theta_f_comprimee": r"\cot \theta_{\mathrm{f,c}}", "cot_theta_f_tendue": r"\cot \theta_{\mathrm{f,t}}"}
"""Of national parameters."""
_COLUMNS = {
    "epaisseur": "Épaisseur",
    "moment_statique": "Moment statique",
    "couture": "Coutures",
    "cot_theta": "Cotangente des bielles",
}
_JUNCTIONS = Grid("", "Jonction", tuple(_COLUMNS.values()))


@dataclass(frozen=True)
class JunctionShear:
    web: Web
    forces: Forces
    placed: Placed
    tag: str

    def _datum(self, name: str, key: str, unit: Unit = None) -> Amount:
        sheet, junction, column = self.web.sheet, self.placed.junction, _COLUMNS[key]

        def state() -> Amount:
            with sheet.under(DATA), sheet.group("", JUNCTIONS_RANK), sheet.cell(_JUNCTIONS, junction.nom, column):
                return self.web.context.datum(name, junction, key, f"{column}, jonction « {junction.nom} »", unit)

        return self.web.once(name, state)

    @property
    def _h_f(self) -> Length:
        return self._datum(f"h_{self.tag}", "epaisseur")

    def _is_stretched(self) -> bool:
        if not is_stretched_after_all(self.placed, self.forces):
            return self.placed.junction.tendue
        verb = "est tendue" if len(self.placed.sides) == 1 else "peut être tendue"
        self.web.sheet.text(
            f"Déclarée comprimée, la membrure {verb} par les efforts de ce cas : elle est prise tendue."
        )
        return True

    @cached_property
    def _cot_theta(self) -> float:
        name = "cot_theta_f_tendue" if self._is_stretched() else "cot_theta_f_comprimee"
        with self.web.sheet.symbols(SYMBOLS):
            greatest = self.web.context.parameter(name)
        if self.placed.junction.cot_theta is None:
            return greatest
        return within(self._datum(f"cot_theta_{self.tag}", "cot_theta"), 1, greatest)

    @cached_property
    def v_Ed(self) -> Stress:
        h_f, S = self._h_f, self._datum(f"S_{self.tag}", "moment_statique")
        formula = beam_stresses.jouravsky.under(clauses.FLANGE).named(f"v_Ed_{self.tag}", "Cisaillement de la jonction")
        return self.web.sheet.calc(formula, self.forces.V_Ed, S, h_f, self.web.section.I)

    def strut_strength(self) -> Stress:
        web = self.web
        return web.sheet.calc(clauses.flange_strut.indexed(self.tag), web.nu, web.concrete.f_cd, self._cot_theta)

    def stitching_needed(self) -> Amount:
        formula = clauses.stitching.indexed(self.tag)
        v_Ed, cot_theta = self.v_Ed, self._cot_theta
        return self.web.sheet.calc(formula, v_Ed, self._h_f, self.web.bars.f_sd, cot_theta)

    def stitching_in_place(self) -> Amount:
        return self._datum(f"a_s{self.tag}", "couture", u.cm**2 / u.m)
