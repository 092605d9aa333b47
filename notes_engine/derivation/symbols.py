"""From a name to its symbol: `M_pl_Rd`, `lambda_bar_w`, `Delta_sigma_p`, `v_prime`, `σ_c`, `s.h`, `c'`, `M+`."""

import re
from collections.abc import Mapping
from functools import cache

from notes_engine.derivation.linear import readable
from notes_engine.derivation.mathtree import parse
from notes_engine.errors import NoteError

_LOWER = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon varphi chi psi omega"
_UPPER = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", f"{_LOWER} {_UPPER}".split(), strict=True))
_COMMANDS = (
    GREEK
    | {name: name for name in GREEK.values()}
    | {"epsilon": "varepsilon", "eps": "varepsilon", "phi": "varphi", "lamb": "lambda", "lam": "lambda"}
)
_PRIMES = {"prime": "'", "second": "''"}
_ACCENTS = ("bar", "hat")
_SIGNS = {"star": "*", "etoile": "*", "plus": "+", "minus": "-", "moins": "-"}
_TYPED_MARKS = str.maketrans({"′": "'", "’": "'", "″": "''", '"': "''", "⁺": "+", "⁻": "-", "−": "-", "∗": "*"})
_MARKS = re.compile(r"(?<=[^\W_])\^?(['*+-]+)(?=$|[_,. ]|(?<=['*])\w)")


def text(words: str) -> str:
    """Upright, with any character that LaTeX would act on written as a character reference."""
    safe = (re.sub(r"[\\{}$&#%_^~<>]", lambda match: f"&#{ord(match[0])};", word) for word in words.split())
    return r"\ ".join(rf"\text{{{word}}}" for word in safe) or r"\text{—}"


def _letters(word: str) -> str:
    if word in _COMMANDS:
        return rf"\{_COMMANDS[word]}"
    if not word.isalnum():
        return text(word)
    if len(word) == 1 and word.isascii() and word.isalpha():
        return word
    if word[0] in GREEK:
        return rf"\{GREEK[word[0]]} {_letters(word[1:])}"
    return rf"\mathit{{{word}}}"


def _index(word: str) -> str:
    """In `sigma_pi` the index is the letters p and i; the Greek one is written `π`."""
    if word in _COMMANDS and word != "pi":
        return rf"\{_COMMANDS[word]} "
    return rf"\mathrm{{{word}}}" if word.isalnum() else text(word)


def _subscript(words: list[str]) -> str:
    parts = list[str]()
    for index in map(_index, words):
        if parts and parts[-1].startswith(r"\mathrm") and index.startswith(r"\mathrm"):
            parts[-1] = f"{parts[-1][:-1]},{index.partition('{')[2]}"
        else:
            parts.append(index)
    return "{,}".join(parts).strip()


def _prefix(words: list[str]) -> tuple[str, list[str]]:
    """Δ, tan and cot stand before the letter that they apply to."""
    prefix = ""
    if words[0] in ("cot", "tan") and words[1:]:
        prefix, words = rf"\{words[0]} ", words[1:]
    if words[0] == "Delta":
        marks = words[1:2] if words[1:2] and words[1] in _PRIMES else []
        rest = words[1 + len(marks) :]
        if rest and (rest[0] in _COMMANDS or (len(rest[0]) == 1 and rest[0].isalpha())):
            return prefix + r"\Delta" + "".join(_PRIMES[mark] for mark in marks) + " ", rest
    return prefix, words


@cache
def symbol(name: str) -> str:
    if all(parts := name.split("/")) and len(parts) > 1:
        return "/".join(map(symbol, parts))
    name = name.translate(_TYPED_MARKS).removeprefix("self.")
    marks = "".join(_MARKS.findall(name))
    *owners, own = re.split(r"\.(?!\d)", _MARKS.sub("_", name))
    prefix, words = _prefix(re.findall(r"[^_,\s]+", " ".join([own, *owners])) or ["x"])
    if numbered := re.fullmatch(r"([^\W\d]+)(\d+)", words[0]):
        words[:1] = numbered.groups()
    if len(words) > 1 and words[-1] in _SIGNS:
        marks += _SIGNS[words.pop()]
    base, primes, indices = _letters(words[0]), "'" * marks.count("'"), list[str]()
    for word in words[1:]:
        if word in _ACCENTS and not indices:
            base = rf"\{word}{{{base}}}"
        elif word in _PRIMES and not primes:
            primes = _PRIMES[word]
        else:
            indices.append(word)
    below, signs = f"_{{{_subscript(indices)}}}" if indices else "", marks.replace("'", "")
    if signs:
        return prefix + (f"{{{base}{primes}}}" if primes else base) + f"{below}^{{{signs}}}"
    return prefix + base + primes + below


def _outside_braces(latex: str) -> str:
    while (inner := re.sub(r"\{[^{}]*\}", "x", latex)) != latex:
        latex = inner
    return latex


@cache
def looseness(latex: str) -> int:
    """2 for a symbol that needs brackets in a product, such as A_s/s; 1 if only under a power, such as M⁺."""
    outside = _outside_braces(latex)
    if re.search(r"[/+-]|\\(cdot|times|frac)", re.sub(r"[_^].", "", outside)):
        return 2
    return int(bool(re.search(r"\^|\\(cot|tan)\b", outside)))


def indexed(latex: str, suffix: str) -> str:
    """With one more subscript."""
    added = _subscript(suffix.split("_"))
    if last := re.fullmatch(r"(.*)_(?:\{((?:[^{}]|\{[^{}]*\})*)\}|(\w))", latex):
        return f"{last[1]}_{{{last[2] or last[3]}{{,}}{added}}}"
    return rf"\left({latex}\right)_{{{added}}}" if looseness(latex) == 2 else f"{{{latex}}}_{{{added}}}"


def outright(written: str) -> str:
    """A symbol as a user gives it: LaTeX, or else a name."""
    if not isinstance(written, str) or not (latex := written.strip().strip("$").strip()):
        raise NoteError(r'écrivez le symbole en LaTeX, par exemple symbol=r"\bar{\lambda}_{LT}".')
    if re.search("[\0-\x1f]", written):
        raise NoteError(f'le symbole {written!r} est mal lu : faites précéder ses guillemets d\'un r, r"\\beta".')
    if not re.search(r"[\\{^]", latex):
        return symbol(latex)
    parse(latex)
    if re.match(r"[{\s]*[\d-]", latex) or re.search(r"[=<>≤≥≈]|\\(href|[lg]eq?|approx)\b", latex):
        raise NoteError(
            f"« {written} » n'est pas un symbole : il ne peut ni commencer par un nombre, ni porter une égalité."
        )
    return latex


class Symbols:
    """Those of one note. A name whose symbol is already another's is printed as it is typed, or marked bis."""

    def __init__(self) -> None:
        self._given: dict[str, str] = {}
        self._owners: dict[str, str] = {}
        self._known: dict[tuple[str, int | None], str] = {}
        self.local: Mapping[str, str] = {}
        """For the lines being written only, by how a name begins; the rest of the name is a subscript."""

    def _claim(self, latex: str, name: str) -> str:
        """The name that holds the symbol."""
        return self._owners.setdefault(re.sub(r"\\(mathrm|mathit|text)|[{}\s]", "", latex), name.removeprefix("self."))

    def give(self, name: str, latex: str) -> None:
        if (owner := self._claim(latex, name)) != name.removeprefix("self."):
            raise NoteError(f"le symbole demandé pour « {name} » désigne déjà « {owner} » : choisissez-en un autre.")
        if self._given.get(name) != latex:
            self._given[name] = latex
            self._known = {key: known for key, known in self._known.items() if key[0] != name}

    def _local(self, name: str) -> str:
        for stem, latex in self.local.items():
            if name == stem:
                return latex
            suffix = name.removeprefix(f"{stem}_")
            if suffix != name and suffix.partition("_")[0] not in _ACCENTS:
                return indexed(latex, suffix)
        return ""

    def of(self, name: str, index: int | None = None) -> str:
        if index is None and (latex := self._local(name)):
            return latex
        if (name, index) not in self._known:
            self._known[name, index] = self._chosen(name, index)
        return self._known[name, index]

    def _chosen(self, name: str, index: int | None) -> str:
        if index is None:
            typed, latex = name, self._given.get(name) or symbol(name)
        elif self.of(name) == symbol(name) and not re.search(r"[^\w.]", name):
            typed, latex = f"{name}[{index}]", symbol(f"{name}_{index}")
        else:
            typed, latex = f"{name}[{index}]", indexed(self.of(name), str(index))
        if self._holds(latex, typed):
            return latex
        if readable(text(typed)) != readable(latex):
            latex = text(typed)
        while not self._holds(latex, typed):
            latex = indexed(latex, "bis")
        return latex

    def _holds(self, latex: str, name: str) -> bool:
        return self._claim(latex, name) == name.removeprefix("self.")
