"""Reading the names of steels, concretes and bars. No refusal proposes anything stronger than what was typed."""

import re
import unicodedata

from notes_engine.codes.en1992 import concrete
from notes_engine.codes.en1993 import steel_grades
from notes_engine.errors import NoteError

_STEEL = re.compile(
    r"""(?P<grade>S\d{3})-?
    (?: (?:JR|J[0O]|J2|K2)(?:G[1-4])? | (?P<fine>[NM])L? )?
    (?P<product>[HW])?
    (?:\+(?:N|AR|M))? (?:[-+]?Z[123]5)?""",
    re.VERBOSE,
)
_FORMER_STEELS = {"E24": "S235", "E28": "S275", "E36": "S355", "FE360": "S235", "FE430": "S275", "FE510": "S355"}
_CONCRETE = re.compile(r"(L?C)(\d{1,3})(?:[-/_\\](\d{1,3}))?")
_BAR_STRENGTHS = (400, 450, 500, 550, 600)


def _compact(given: object) -> str:
    text = re.sub("[−–‐‑]", "-", unicodedata.normalize("NFKC", str(given)))
    return re.sub(r"[\s\u200b\u2060\ufeff]", "", text).upper()


def is_designation(name: str) -> bool:
    """Whether it is meant as one, rightly or not, rather than as the name of an entry of `[materiaux]`."""
    return bool(re.match(r"(?:S|L?C|B|E|FE-?E?-?|HA)\d", _compact(name)))


def steel_grade(given: object, *, in_script: bool = False) -> str:
    """The grade, followed by its quality only where that changes a strength or the standard."""
    text, grades = _compact(given), ", ".join(steel_grades.GRADES)
    if former := _FORMER_STEELS.get(text.partition("-")[0]):
        raise NoteError(f'« {given} » est une ancienne désignation : écrivez "{former}" si cet acier lui équivaut.')
    if text[:4] not in steel_grades.GRADES:
        raise NoteError(f"nuance « {given} » inconnue. Choix possibles : {grades}.")
    if match := _STEEL.fullmatch(text):
        name = match["grade"] + (match["fine"] or "") + (match["product"] or "")
        if name in steel_grades.PRODUCTS:
            return name
        if not match["product"]:
            return match["grade"]
    cure = f'définissez dans [materiaux] un acier avec nuance = "{text[:4]}" et ses propres « f_y » et « f_u »'
    if in_script:
        cure = "donnez « f_y » et « f_u » par note.given(…)"
    raise NoteError(
        f"nuance « {given} » inconnue : les résistances de cette qualité de {text[:4]} ne sont pas tabulées. Vérifiez "
        f"son nom, ou {cure}."
    )


def concrete_class(given: object, *, in_script: bool = False) -> str:
    text = _compact(given)
    family, classes = ("LC", concrete.LIGHTWEIGHT_CLASSES) if text.startswith("L") else ("C", concrete.CLASSES)
    names = {cylinder: f"{family}{cylinder}/{cube}" for cylinder, cube in classes.items()}
    advice = f"Choix possibles : {', '.join(names.values())}."
    if match := _CONCRETE.match(text):
        cylinder, cube = int(match[2]), int(match[3] or 0)
        if match[0] == text and classes.get(cylinder) == cube:
            return names[cylinder]
        weaker = [own for own, own_cube in classes.items() if own <= cylinder and own_cube <= cube]
        if not cube and cylinder in names:  # Some countries name a concrete by its cubes.
            advice = f"Écrivez « {names[cylinder]} » si {cylinder} MPa est sa résistance sur cylindre."
        elif weaker:
            where = "par note.given(…)" if in_script else "dans [materiaux]"
            advice = f"Vouliez-vous écrire « {names[max(weaker)]} » ? Sinon, donnez « f_ck » {where}."
    raise NoteError(f"classe de béton « {given} » inconnue. {advice}")


def bar_grade(given: object) -> str:
    """B500B; or B500 or FeE500, which name no class of ductility."""
    text = _compact(given)
    modern, former = re.fullmatch(r"B(\d{3})-?([ABC]?)", text), re.fullmatch(r"FE-?E?-?(\d{3})(?:-[123]|HA)?", text)
    if modern and int(modern[1]) in _BAR_STRENGTHS:
        return f"B{modern[1]}{modern[2]}"
    if former and former[1] in ("400", "500"):
        return f"FeE{former[1]}"
    typed = int(found[0]) if (found := re.search(r"\d{3}", text)) else None
    if older := re.match(r"(?:FE)?-?E?-?(\d\d)(?!\d)", text):  # FeE24 is in kgf/mm².
        typed = 10 * int(older[1])
    if typed is not None and typed < _BAR_STRENGTHS[0]:
        raise NoteError(
            f"nuance « {given} » non admise pour des armatures : l'Eurocode 2 vaut pour des limites d'élasticité de "
            "400 à 600 MPa (NF EN 1992-1-1, § 3.2.2)."
        )
    strength = max((own for own in _BAR_STRENGTHS if typed and own <= typed), default=_BAR_STRENGTHS[0])
    raise NoteError(
        f"nuance « {given} » inconnue. Écrivez B, la limite d'élasticité en MPa, puis la ductilité (A, B ou C) : "
        f'par exemple "B{strength}A".'
    )
