"""Steel and concrete by name, with their characteristic properties. Partial factors are the script's own."""

from functools import cache

from notes_engine.codes.en1992 import concrete as clauses
from notes_engine.codes.en1993 import steel_grades
from notes_engine.codes.standards import EN_1992_1_1, EN_1993_1_1
from notes_engine.derivation.ledger import adopted, is_array, unit_of
from notes_engine.derivation.values import Clause, Datum
from notes_engine.errors import NoteError
from notes_engine.parts.materials import designations
from notes_engine.parts.scripts.part import Part, stated
from notes_engine.quantities.registry import Quantity, u

_WHICH_THICKNESS = (
    'Elle dépend de l\'épaisseur : écrivez steel("S355", 20 * u.mm), ou steel("S355", p) pour un profilé p.'
)
_LIGHTWEIGHT = "Pour un béton léger, elle dépend de la masse volumique : calculez-la (NF EN 1992-1-1, § 11.3)."


def _thickness(given: Quantity | Part) -> Quantity:
    if isinstance(given, Part):
        if walls := [x for name, x in given.properties.items() if name in ("t", "t_w", "t_f")]:
            return max(walls)
    else:
        size = adopted("thickness", given)
        if unit_of(size).is_compatible_with(u.m) and not is_array(size) and size.magnitude > 0:
            return size
    raise NoteError("L'épaisseur d'un acier est une longueur positive, par exemple 20 * u.mm, ou un profilé.")


@cache
def _elastic_constants() -> dict[str, Quantity]:
    rows = {
        "E": (steel_grades.E, "Module d'élasticité de l'acier"),
        "G": (steel_grades.G, "Module de cisaillement de l'acier"),
        "nu": (steel_grades.POISSON, "Coefficient de Poisson de l'acier"),
    }
    return {name: stated(x, Datum(name, text, clause=EN_1993_1_1.at("3.2.6"))) for name, (x, text) in rows.items()}


@cache
def _steel(grade: str, row: steel_grades.Strengths | None) -> Part:
    if row is None:
        return Part(grade, _elastic_constants(), dict.fromkeys(("f_y", "f_u"), _WHICH_THICKNESS))
    source = f"{grade}, {row.range}"
    strengths = {
        "f_y": stated(row.f_y, Datum("f_y", "Limite d'élasticité", source, row.clause)),
        "f_u": stated(row.f_u, Datum("f_u", "Résistance à la traction", source, row.clause)),
    }
    return Part(grade, strengths | _elastic_constants(), {})


def steel(name: str, thickness: Quantity | Part = None) -> Part:
    """Such as "S355". Its strengths need a thickness, or a profile, whose thickest wall is taken."""
    grade = designations.steel_grade(name, in_script=True)
    return _steel(grade, None if thickness is None else steel_grades.strengths(grade, _thickness(thickness)))


def _strains(f_ck: float) -> dict[str, tuple[float, str]]:
    """In ‰."""
    is_high = f_ck > 50
    ultimate = 2.6 + 35 * ((90 - f_ck) / 100) ** 4 if is_high else 3.5
    # The formula passes the ultimate strain by a hair for C90/105, where the table gives both as 2.6.
    peak = min(2 + 0.085 * (f_ck - 50) ** 0.53, ultimate) if is_high else 2.0
    bilinear = 1.75 + 0.55 * (f_ck - 50) / 40 if is_high else 1.75
    return {
        "epsilon_c2": (peak, "Raccourcissement au pic, loi parabole-rectangle"),
        "epsilon_cu2": (ultimate, "Raccourcissement ultime, loi parabole-rectangle"),
        "epsilon_c3": (bilinear, "Raccourcissement au pic, loi bilinéaire"),
        "epsilon_cu3": (ultimate, "Raccourcissement ultime, loi bilinéaire"),
    }


def _derived(f_ck: Quantity) -> dict[str, tuple[Quantity, str]]:
    f_ctm = clauses.tensile_strength(f_ck)
    return {
        "f_cm": (f_ck + 8 * u.MPa, "Résistance moyenne du béton en compression"),
        "f_ctm": (f_ctm, "Résistance moyenne du béton à la traction"),
        "f_ctk_0_05": (0.7 * f_ctm, "Fractile de 5 % de la résistance en traction"),
        "f_ctk_0_95": (1.3 * f_ctm, "Fractile de 95 % de la résistance en traction"),
        "E_cm": (clauses.secant_modulus(f_ck), "Module sécant du béton"),
        **{name: (size / 1000, text) for name, (size, text) in _strains(f_ck.m_as(u.MPa)).items()},
    }


@cache
def _concrete(name: str) -> Part:
    f_ck, cube = (int(size) * u.MPa for size in name.lstrip("LC").split("/"))
    rows = {
        "f_ck": (f_ck, "Résistance caractéristique du béton"),
        "f_ck_cube": (cube, "Résistance caractéristique du béton sur cube"),
    }
    table: Clause = EN_1992_1_1.at("tableau 11.3.1" if name.startswith("L") else "tableau 3.1")
    properties = {key: stated(x, Datum(key, text, name, table)) for key, (x, text) in rows.items()}
    if name.startswith("L"):
        return Part(name, properties, dict.fromkeys(_derived(f_ck), _LIGHTWEIGHT))
    source = f"{name}, par la formule du tableau"
    properties |= {key: stated(x, Datum(key, text, source, table)) for key, (x, text) in _derived(f_ck).items()}
    return Part(name, properties, {})


def concrete(name: str) -> Part:
    """Such as "C30/37"."""
    return _concrete(designations.concrete_class(name, in_script=True))
