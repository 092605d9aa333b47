"""Whether the bars of a slab may be counted in a plastic hogging moment: EN 1994-2 § 5.5.1 (5)."""

from notes_engine.codes.en1992 import concrete
from notes_engine.codes.en1994 import bending as clauses
from notes_engine.codes.en1994 import serviceability
from notes_engine.framework import arithmetic
from notes_engine.parts.composite.girder import Girder
from notes_engine.parts.materials.properties import (
    BarProperties,
    ConcreteProperties,
)
from notes_engine.quantities.kinds import Area, Stress
from notes_engine.quantities.registry import si

BRITTLE = "ses armatures, de ductilité A, ne peuvent pas être comptées dans un moment plastique"
TOO_FEW = "ses armatures n'atteignent pas l'aire minimale qui permet de les compter dans un moment plastique"


def _is_lightweight(girder: Girder) -> bool:
    return girder.section.beton.classe.startswith("L")


def _cracking(girder: Girder) -> tuple[Stress, float]:
    """The slab's tensile strength, and k_c."""
    context, sheet, material = girder.context, girder.sheet, girder.section.beton
    if _is_lightweight(girder):  # Its own strength is lower, and its modulus unknown.
        title = "Résistance à la traction d'un béton normal de même classe, qui majore celle du béton léger"
        f_ctm = sheet.calc(concrete.tensile_strength.named("f_ctm", title), ConcreteProperties(context, material).f_ck)
        return f_ctm, sheet.given("k_c", 1, clauses.stress_distribution_factor.title, source="Valeur maximale")
    lever = arithmetic.remainder.named("z_0", "Distance du centre de la dalle à celui de la section non fissurée")
    z_0 = sheet.calc(lever, girder.z_c, [girder.uncracked(None)[0].z_G])
    return ConcreteProperties(context, material).f_ctm, sheet.calc(clauses.stress_distribution_factor, girder.h_c, z_0)


def _minimum(girder: Girder) -> Area:
    """The strongest plate yields last."""
    calc, bars = girder.sheet.calc, girder.section.armatures
    assert bars
    f_ctm, k_c = _cracking(girder)
    haunch = [calc(serviceability.haunch_area, *girder.haunch)] if girder.haunch else []
    A_ct = calc(serviceability.stretched_concrete.under(clauses.MINIMUM_BARS), girder.b_eff, girder.h_c, haunch)
    f_y = max((plate.f_y for plate in girder.plates), key=si)
    return calc(clauses.minimum_bars, f_y, f_ctm, BarProperties(girder.context, bars).f_sk, k_c, A_ct)


def plastic_objection(girder: Girder) -> str:
    """Why they may not; empty if they may, or if there are none and the steel resists alone."""

    def tell() -> str:
        if not (girder.bars and girder.section.armatures):
            return ""
        if not girder.section.armatures.is_ductile:
            return BRITTLE
        if not _is_lightweight(girder):
            girder.uncracked(None)  # Told before the lines that use it.
        with girder.sheet.under("Armatures nécessaires à un moment plastique négatif"):
            areas = [layer.area for layer in girder.bars]
            return "" if girder.sheet.calc(clauses.has_minimum_bars, areas, _minimum(girder)) else TOO_FEW

    return girder.once("plastic bars", tell)
