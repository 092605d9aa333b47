"""The steel girder alone at the ultimate limit state, before the slab above it has hardened."""

from collections.abc import Callable
from functools import partial

from notes_engine.codes.en1993 import shear_buckling
from notes_engine.codes.standards import EN_1993_2
from notes_engine.framework import arithmetic
from notes_engine.framework.cases import Checker, Selection
from notes_engine.parts.composite import plastic, reduced
from notes_engine.parts.composite.classes import BareClasses
from notes_engine.parts.composite.girder import Girder, Plate
from notes_engine.parts.composite.stresses import Loading, Phases
from notes_engine.parts.steel.web_panel import FLANGE_INDUCED
from notes_engine.quantities.kinds import Force, Moment, Stress
from notes_engine.quantities.registry import at_most, si

BARE = "Charpente seule"
_STRESSES, _SHEAR = EN_1993_2.at("6.2.5"), EN_1993_2.at("6.2.6")


class Bare:
    """Elastic whatever its class, since its stresses stay in the composite section."""

    def __init__(
        self, girder: Girder, M_Ed: Moment, V_Ed: Callable[[], Force] | None, selection: Selection, suffix: str = ""
    ) -> None:
        """`suffix` tells its stresses from those of the composite section."""
        self.girder, self.M_Ed, self.V_Ed, self.sagging = girder, M_Ed, V_Ed, si(M_Ed) >= 0
        self.sheet, self.checker = girder.sheet, Checker(girder.sheet, selection)
        self.classes = BareClasses(girder, Loading(M_Ed, V_Ed, lambda: Phases(M_Ed, 0.0, list)), self.sagging, suffix)

    def run(self) -> None:
        girder, check = self.girder, self.checker.check
        for plate in (girder.bottom, girder.top):
            check(f"{BARE}, {plate.name[3:]}", _STRESSES, partial(self._stress, plate), partial(girder.f_yd, plate))
        if si(girder.web.f_y) < max(si(girder.top.f_y), si(girder.bottom.f_y)):
            check(f"{BARE}, âme", _STRESSES, partial(self._stress, girder.web), partial(girder.f_yd, girder.web))
        if self.V_Ed:
            self._shear(self.V_Ed)
        check(
            f"{BARE}, {FLANGE_INDUCED.lower()}",
            shear_buckling.FLANGE_INDUCED,
            lambda: girder.panel.slenderness,
            partial(girder.flange_induced_limit, girder.top if self.sagging else girder.bottom, is_plastic=False),
        )

    def _shear(self, V_Ed: Callable[[], Force]) -> None:
        self.checker.check(f"{BARE}, effort tranchant", _SHEAR, V_Ed, self._V_Rd)
        title = f"{BARE}, flexion et effort tranchant"
        if self.checker.selection.includes(title) and not at_most(abs(si(V_Ed())), 0.5 * si(self.girder.V_bw_Rd)):
            self.checker.interaction(title, shear_buckling.INTERACTION, partial(self._interaction, V_Ed))

    def _stress(self, plate: Plate) -> Stress:
        stresses = self.classes.effective_stresses
        return stresses.worst_in_web() if plate is self.girder.web else stresses.flange(plate)

    def _V_Rd(self) -> Force:
        """Without the flanges."""
        girder = self.girder
        if not girder.web_buckles:
            return girder.V_pl_a_Rd
        least = arithmetic.least.named("V_a_Rd", "Résistance de l'âme seule à l'effort tranchant")
        return self.sheet.calc(least, [girder.V_pl_a_Rd, girder.V_bw_Rd])

    def _interaction(self, V_Ed: Callable[[], Force]) -> float:
        girder, sagging = self.girder, self.sagging
        steel = [plastic.plate_layer(girder, plate) for plate in (girder.plates[::-1] if sagging else girder.plates)]
        steel = reduced.with_effective_flanges(girder, steel, self.classes.flange_losses())
        whole = plastic.resist(self.sheet, steel, sagging, "a", "M_pl_a_Rd", "Moment plastique de la charpente seule")
        M_f_Rd = reduced.flanges_alone(girder, sagging, steel).M_pl_Rd
        return self.sheet.calc(shear_buckling.interaction, self.M_Ed, M_f_Rd, whole.M_pl_Rd, V_Ed(), girder.V_bw_Rd)
