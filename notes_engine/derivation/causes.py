"""Says in French why a line of Python could not be computed."""

import re
from contextlib import suppress

import pint

from notes_engine.errors import NoteError
from notes_engine.quantities.display import unit_text
from notes_engine.quantities.registry import Unit

EMPIRICAL_CURE = (
    'Si la formule est empirique, déclarez les unités de ses nombres : @calculation(…, empirical={"f_ck": "MPa", …}).'
)
_MASS_CURE = "u.t, u.kg et u.lb sont des masses : les forces s'écrivent u.tf, u.kgf et u.lbf."


def cause(error: BaseException) -> str:
    match error:
        case NoteError():
            return str(error)
        case pint.DimensionalityError():
            units = " et ".join(_unit_words(x) or "sans unité" for x in (error.units1, error.units2))
            cure = _MASS_CURE if re.search(r"\b(t|kg|lb)\b", units) else EMPIRICAL_CURE
            return f"les unités ne sont pas homogènes ({units}). {cure}"
        case pint.OffsetUnitCalculusError():
            return 'u.degC et u.degF ne se multiplient pas : écrivez une température 500 * u.delta_degC, ou quantity("500 °C").'
        case pint.UndefinedUnitError():
            return f"unité « {', '.join(error.unit_names)} » inconnue. Écrivez par exemple mm, cm2, kN, kNm ou MPa."
        case ValueError() if "different registries" in str(error):
            return (
                "une grandeur de votre registre pint est combinée, hors d'un calcul, à une grandeur de la note. Passez-les "
                "toutes deux à note.calc(…), ou prenez vos unités dans notes_engine.u."
            )
        case ZeroDivisionError():
            return "division par zéro. Vérifiez les données, ou traitez ce cas par un if."
        case ValueError() if "compare" in str(error):
            return f"une grandeur est comparée à un nombre sans unité. {EMPIRICAL_CURE}"
        case ArithmeticError() | ValueError() if (
            isinstance(error, ArithmeticError) or "math domain" in str(error) or "expected a" in str(error)
        ):
            return f"le résultat n'est pas un nombre réel fini ({error}). Vérifiez les données."
        case SyntaxError():
            return f"syntaxe Python incorrecte ({error.msg}). Corrigez cette ligne."
        case SystemExit():
            return "le script s'arrête avant sa fin. Retirez l'appel à exit()."
        case NameError():
            return f"le nom « {error.name} » n'est pas défini. Vérifiez son orthographe, passez-le en argument ou importez-le."
    return f"la ligne ne se calcule pas ({type(error).__name__} : {error})."


def _unit_words(units: object) -> str:
    with suppress(Exception):
        return unit_text(Unit(units))
    return str(units)
