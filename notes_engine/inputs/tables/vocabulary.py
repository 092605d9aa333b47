"""The words by which engineers and programs head their columns and name their cases, spelt as `letters_of` spells."""

import re
from enum import StrEnum
from functools import lru_cache

from notes_engine.framework.forces import LimitState
from notes_engine.inputs.tables.headings import letters_of, name_of

SYMBOLS = {
    "N": ("n", "nx", "fx"),
    "V_y": ("vy", "fy", "ty"),
    "V_z": ("vz", "fz", "tz"),
    "M_y": ("my",),
    "M_z": ("mz",),
    "V": ("v",),
    "M": ("m",),
}
"""By component, in order of preference. V and M are those of a beam in its vertical plane."""
WORDS = {
    "N": ("axial", "axialforce", "normal", "effortnormal"),
    "V_y": ("qy", "sheary"),
    "V_z": ("qz", "shearz"),
    "M_y": ("mfy", "momenty"),
    "M_z": ("mfz", "momentz"),
    "V": ("tranchant", "efforttranchant", "shear"),
    "M": ("mf", "moment", "momentflechissant"),
}
"""These, and the symbols with a suffix, count only where the unit of a force bears them out."""
SUFFIXES = {LimitState.ULTIMATE: ("sd", "d", "u", "elu", "uls"), LimitState.SERVICE: ("ser", "els", "sls")}
ABSCISSAE = "x", "abscisse", "position"
NAMES = "nom", "action", "cas", "casdecharge", "combinaison", "comb", "case", "loadcase", "name"
"""The columns that name a case, in order of preference."""


class Role(StrEnum):
    """What a column of labels tells of its row. The first six are keys of `lignes`."""

    MEMBER = "barre"
    NODE = "noeud"
    STATION = "x"
    CASE = "cas"
    SECTION = "section"
    STATE = "etat"
    STEP = "enveloppe"
    NATURE = "nature"
    OTHER = "autre"


MEANINGS = {
    Role.MEMBER: "la barre",
    Role.NODE: "le nœud",
    Role.STATION: "la position",
    Role.CASE: "le cas",
    Role.SECTION: "la section",
    Role.STATE: "l'état limite",
    Role.STEP: "le côté d'une enveloppe",
    Role.NATURE: "la nature du cas",
}
_ROLES = {
    Role.MEMBER: "barre|bar|membre|member|element|elem|elt|beam|frame|poutre|poteau|maille",
    Role.NODE: "noeud|node|joint|point|part|maillage|meshnode",
    Role.STATION: "x|dx|abscisse|position|station|dist|distance|location",
    Role.CASE: "cas|casdecharge(ment)?|chargement|combinaison(decharge)?|comb|combo|combination|case|load"
    "|loadcase|loadcombination|outputcase|lc|action",
    Role.SECTION: "section|profile?|crosssection|sectiontransversale",
    Role.STATE: "etat|etatlimite|limitstate|situation",
    Role.STEP: "steptype|enveloppe|envelope|extremum",
    Role.NATURE: "casetype|typedecas",
    Role.OTHER: r"n|no|nr|num|numero|id|index|rang|ligne|unnamed\d+|repere|libelle|designation|intitule|reference"
    "|niveau|etage",
}
_NUMBERED = "(n|no|nr|num|numero|nom|id)?(de|dela|du|d|del)?({})s?(n|no|nr|num|numero|number|id|name|nom)?"
_ULTIMATE = re.compile(r"(?<![A-Z])(ELU|ULS|GZT|ACC(?![A-Z])|ACCIDENT)|ULTIM")
_FACTORED = re.compile(r"1[.,](35|50?) ?[X×*]? ?\(?(ELS|SLS)|(ELS|SLS)\)? ?[X×*] ?1[.,](35|50?)")
"""A service combination that a partial factor makes ultimate."""
_SERVICE = re.compile(
    r"(?<![A-Z])(ELS|SLS|GZG)(?:QP|[CFQR]|CAR|FREQ?|RARE)?(?![A-Z])|SERVICEABILITY|LIMITES? DE SERVICE"
)
_UNFACTORED = re.compile(
    r"(lc|cc|g|q|pp|dead|live|sdead|poidspropre|(charges?)?(permanente?s?|dexploitation)|exploitation|vent|neige)\d*"
    r"|.*(service|caracteristique|characteristic|frequente?|quasipermanente?|rare)\d*"
)
REDUCED = re.compile(r"(?<![a-z])(els|sls)?(qp|qpr|fre|freq)(?![a-z])|fr[eé]quent|quasi", re.IGNORECASE)
"""Service combinations that are lighter than the characteristic one."""
EXTREME = re.compile(r"(max|min)(i|imum|ima)?|maxmin|minmax|extremes?|extrema")
ENVELOPE = re.compile(r"((elu|uls|els|sls|acc)[ _]?([+-]|max|min)|.*\((max|min)\)|env(el\w+)?([ _].*)?)")
"""A case, in lower case, each force of which may come from a different combination."""
TOTAL = re.compile(r"total|totaux|somme|moyenne")
REACTIONS = re.compile(r"reaction|supportforce|forcesdappui|actionsauxappuis|descentedecharge")
MEMBER_FORCES = re.compile(r"efforts(et|internes|interieurs)|etefforts|sollicitations|(internal|member)forces")


def role_of(text: str) -> Role | None:
    letters = letters_of(re.sub(r"\(.*\)", "", text))
    if re.fullmatch(_ROLES[Role.OTHER], letters):
        return Role.OTHER if letters != "n" or "°" in name_of(text) else None
    numbered = (role for role, words in _ROLES.items() if re.fullmatch(_NUMBERED.format(words), letters))
    return next((role for role in numbered if role is not Role.OTHER), None)


@lru_cache(maxsize=4096)
def state_of(text: str) -> LimitState | None:
    """None unless the text names one limit state, and only one."""
    text = _FACTORED.sub(" ELU ", text.upper())
    is_ultimate, is_service = bool(_ULTIMATE.search(text)), bool(_SERVICE.search(text))
    if is_ultimate == is_service:
        return None
    return LimitState.ULTIMATE if is_ultimate else LimitState.SERVICE


def seems_unfactored(case: str) -> bool:
    return state_of(case) is None and bool(_UNFACTORED.fullmatch(name_of(case)))


def may_be_an_action(case: str) -> bool:
    """Beside G or Q, W is the wind and S the snow; elsewhere, S1 is as likely a section."""
    return bool(re.fullmatch(r"(w|v|s|sn|t|e|wind|snow)[xyz]?\d*[+-]?", name_of(case)))
