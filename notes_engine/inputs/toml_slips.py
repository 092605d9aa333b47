"""Names the slip behind a TOML syntax error, from what stands where tomllib stopped."""

import re
import unicodedata
from dataclasses import dataclass, replace

from notes_engine.errors import unaccented
from notes_engine.framework.fields import LITERAL_CURE

_CAUSES = {
    "Cannot overwrite|Cannot declare|Duplicate|Cannot redefine|Cannot mutate": "cette clé ou cette table est définie deux fois : supprimez l'une des deux",
    "Illegal character|invalid character|Unterminated|Expected \"'": "un texte n'est pas refermé : ajoutez le guillemet manquant",
    "Expected '='": "il faut « clé = valeur », avec une clé sans espace ni accent ; une unité ou une virgule décimale vont entre guillemets",
    "Expected '\\]": "un titre de table s'écrit [nom] ou [[nom]], sans espace ni accent",
    "Invalid date": "cette date n'existe pas ; écrivez par exemple 2026-01-31",
    "Invalid statement|Invalid initial": "il faut « clé = valeur » ou [table] ; un commentaire commence par #, et une table { … } tient sur une ligne",
}
_VALUE_CURE = 'valeur mal écrite ou mal refermée. Un texte, une unité ou une virgule décimale vont entre guillemets droits : "1,16 m"'
_BOOLEANS = {"true": "true", "vrai": "true", "oui": "true", "false": "false", "faux": "false", "non": "false"}
_NEXT_STATEMENT = re.compile(r"\s*(?:[\w.-]+[ \t]*=|\[\[?[^\W\d][\w.-]*\]|\Z)")


@dataclass(frozen=True)
class _Stop:
    """Where tomllib gave up, and its reason in English."""

    text: str
    position: int
    reason: str

    def says(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.reason))

    @property
    def character(self) -> str:
        return self.text[self.position : self.position + 1]

    @property
    def before(self) -> str:
        return self.text[self.text.rfind("\n", 0, self.position) + 1 : self.position]

    @property
    def after(self) -> str:
        return self.text[self.position :].partition("\n")[0]

    @property
    def line(self) -> int:
        return self.text.count("\n", 0, self.position) + 1

    @property
    def previous_line(self) -> int:
        """That of the last thing written before."""
        lines = self.text[: self.position].split("\n")
        while len(lines) > 1 and lines[-1].strip()[:1] in ("", "#"):
            lines.pop()
        return len(lines)


def _character(stop: _Stop) -> str:
    """What a word processor or a French keyboard puts in unasked."""
    character = stop.character
    if stop.says("Illegal character|Unterminated") and re.search(r'=\s*"[^"«“]*[”»][\s,}\]]*$', stop.before):
        return 'ce texte finit par un guillemet typographique : remplacez-le par un guillemet droit, "'
    if not character or character in " \t\n" or stop.says("Unescaped|hex"):
        return ""
    column, category = len(stop.before) + 1, unicodedata.category(character)
    if category == "Zs":
        return f"il y a une espace insécable en colonne {column} : remplacez-la par une espace ordinaire"
    if category in ("Cf", "Cc", "Zl", "Zp"):
        return f"il y a un caractère invisible (U+{ord(character):04X}) en colonne {column} : effacez-le"
    if character in "«»“”„‘’":
        return f'{character} est un guillemet typographique : remplacez-les par des guillemets droits, "…"'
    if stop.after.startswith("```") and not stop.before.strip():
        return (
            "cette ligne est une clôture de bloc Markdown, venue d'un copier-coller : effacez-la, ainsi que sa pareille"
        )
    if stop.after.startswith("//"):
        return "un commentaire commence par #, et non par //"
    if character == ";" and stop.says("Unclosed"):
        return "les éléments se séparent par une virgule, et non par un point-virgule"
    if character == ":" and stop.says("Expected '='"):
        return "une clé est suivie de « = », et non de « : »"
    return ""


def _backslash(stop: _Stop) -> str:
    if not stop.says("Unescaped|Invalid hex|Escaped character"):
        return ""
    if re.search(r'"[A-Za-z]:\\|\\[^"]*\.[A-Za-z]{3,4}"', stop.before + stop.after):
        return f"entre guillemets, les \\ d'un chemin sont mal lues : remplacez-les par des /, ou {LITERAL_CURE}"
    return f"barre oblique inverse dans un texte entre guillemets : {LITERAL_CURE}"


def _key(stop: _Stop) -> str:
    if not stop.says("Expected '[=\\]]|Invalid statement|Invalid initial"):
        return ""
    header = re.fullmatch(r"\s*\[\s*(materiaux|sections)\.([^\]\"']+?)\s*\]\s*(#.*)?", stop.before + stop.after)
    if header and stop.says("Expected '\\]|Invalid initial"):
        return f'un nom qui a une espace, un accent ou un signe va entre guillemets : [{header[1]}."{header[2]}"]'
    if not stop.character.isascii():
        start = re.split(r"[^\w-]", stop.before)[-1]
        word = start + re.split(r"[^\w\u0300-\u036f-]", stop.after)[0]
        if word != unaccented(word) and unaccented(word).isascii():
            return f"les clés s'écrivent sans accent : remplacez « {word} » par « {unaccented(word)} »"
    if stop.character == "}" and stop.before.rstrip().endswith(","):
        return "ôtez la virgule qui précède « } »"
    return ""


def _value(stop: _Stop) -> str:
    if stop.says("Invalid value") and stop.before.rstrip().endswith("="):
        if stop.after.strip()[:1] in ("", "#", ",", "}"):
            return "la valeur manque après « = »"
        if boolean := _BOOLEANS.get(re.split(r"\s*(?:[,}#]|$)", stop.after)[0].lower()):
            return f"écrivez {boolean}, en minuscules et sans guillemets"
    if stop.says("Expected newline|Unclosed"):
        if re.search(r"\w'$", stop.before) and not re.match(r"[\s,\]}]", stop.after + "\n"):
            return "l'apostrophe de ce texte le referme : entourez-le de trois apostrophes, '''…'''"
        if re.search(r'=\s*"[^"]*"$', stop.before) and re.match(r'[^\W_][^"=]*"', stop.after):
            return "un guillemet referme ce texte trop tôt, ou n'a pas son pareil ; pour citer, employez « et »"
        number = re.search(r'=\s*"([-+−]?[\d ,.]+)"\s*$', stop.before)
        if number and (unit := re.match(r"""([^\W\d][^\s,}#="']*)\s*(?:[,}#]|$)""", stop.after)):
            return f'l\'unité va entre les guillemets, avec le nombre : "{number[1]} {unit[1]}"'
        if stop.says("Expected newline") and stop.after.strip() in (",", ";"):
            return f"ôtez le « {stop.after.strip()} » qui termine la ligne"
    return ""


def _separator(stop: _Stop) -> tuple[int, str] | None:
    """A missing comma or bracket is only noticed at what follows it, which may be lines further."""
    if stop.says("Unclosed inline"):
        if stop.character in ("", "\n", "]", "#"):
            return stop.line, "il manque « } » ; une table { … } tient sur une seule ligne"
        if key := re.match(r"([\w-]+)[ \t]*=", stop.after):
            return stop.line, f"il manque une virgule avant « {key[1]} »"
    if stop.says("Unclosed array|Invalid value") and not stop.before.rstrip().endswith("="):
        # After a comma, the brackets of the next table's title were taken for those of a list.
        start = replace(stop, position=stop.position - len(stop.before)) if stop.before.strip() in ("[", "[[") else stop
        starts_line = not start.before.strip() or stop.says("end of document")
        if stop.character == "}" or (starts_line and _NEXT_STATEMENT.match(stop.text, start.position)):
            return start.previous_line, "il manque « ] » pour refermer la liste"
    is_one_number = re.search(r"\d ?$", stop.before) and stop.character.isdigit()  # 1 200
    if stop.says("Unclosed array") and re.match(r"""[{\["'\d-]""", stop.after) and not is_one_number:
        if stop.before.strip():
            return stop.line, f"il manque une virgule avant « {stop.after[:30].strip()} »"
        return stop.previous_line, "il manque une virgule après cet élément de la liste"
    return None


def diagnosis(text: str, error: ValueError) -> tuple[int, str]:
    """The line of the slip, and what it is."""
    position = len(text.rstrip())
    if found := re.search(r"line (\d+), column (\d+)", str(error)):
        position = sum(len(line) + 1 for line in text.split("\n")[: int(found[1]) - 1]) + int(found[2]) - 1
    stop = _Stop(text, position, str(error))
    if slip := _character(stop) or _backslash(stop) or _key(stop):
        return stop.line, slip
    if located := _separator(stop):
        return located
    usual = next((french for english, french in _CAUSES.items() if stop.says(english)), _VALUE_CURE)
    return stop.line, _value(stop) or usual
