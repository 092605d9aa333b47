"""The plastic stresses of a floor beam. In metres and pascals."""

from notes_engine.drawings import composite as drawings
from notes_engine.drawings.composite import Part, StressBlock
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.plates import millimetres
from notes_engine.quantities.registry import si


def draw_stresses(
    member: Member, slab: tuple[float, float, float], depth: float, f_cd: float, bars: tuple[float, float] | None
) -> None:
    """`slab` is b_eff, h_c and h_p. `bars`, their depth and design strength, are given in hogging only."""
    shape, mpa, (b_eff, h_c, h_p) = member.shape, drawings.megapascals, slab
    (low, high), sizes = shape.region.extent, {tag: si(t) for tag, t in member.stated.thicknesses.items()}
    levels = [0, sizes["fi"], high - low - sizes["fs"], high - low]
    widths = shape.region.width(low + 1e-6), sizes["w"], shape.region.width(high - 1e-6)
    parts = [Part("", levels[k], levels[k + 1], width, width) for k, width in enumerate(widths)]
    top = levels[-1] + h_p + h_c
    parts.append(Part("", top - h_c, top, b_eff, b_eff, is_steel=False))
    axis, f = top - depth, si(member.f_yd) * (-1 if bars else 1)
    blocks = [
        StressBlock(a, b, x, x, f"Profilé : {mpa(x)}")
        for a, b, x in ((0, min(axis, levels[-1]), -f), (axis, levels[-1], f))
        if b > a
    ]
    if bars:
        z, stress = top - bars[0], -bars[1]
        parts.append(Part("", z, z, b_eff, b_eff))
        blocks.append(StressBlock(z, z, stress, stress, f"Armatures : {mpa(stress)}"))
    else:
        stress = 0.85 * f_cd
        blocks.append(StressBlock(max(axis, top - h_c), top, stress, stress, f"Dalle : {mpa(stress)}"))
    member.sheet.drawing(
        f"Contraintes plastiques sous moment {'négatif' if bars else 'positif'} (ANP : axe neutre plastique)",
        lambda: drawings.stresses(parts, blocks, axis, f"ANP : {millimetres(axis)} mm"),
    )
