"""The refusals of the engine. Each message is French and says what to do."""

import errno
import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher, get_close_matches


class NoteError(ValueError):
    """The note cannot be computed or written as asked."""

    def __init__(self, message: str, place: str = "") -> None:
        self.message, self.place = message, place
        super().__init__(f"{place} : {message}" if place else message)


class FormulaError(NoteError):
    """A calculation cannot be printed, or has no finite result."""


class ReadBackError(NoteError):
    """A printed line does not give its printed result."""


class OutOfScope(NoteError):
    """The data are valid, but outside the limits of the method."""


class StudyFault(NoteError):
    """The code of a study is at fault, and not the data."""

    def __init__(self, fault: str) -> None:
        self.fault = fault
        super().__init__(f"{fault} La note n'est pas écrite : signalez ce cas aux auteurs de notes-engine.")


class InputError(NoteError):
    """All the mistakes found in the user's files."""

    def __init__(self, problems: Iterable[str]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(self.problems))


def unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFD", text.replace("œ", "oe").replace("Œ", "OE"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def bare(text: str) -> str:
    """Without case, accents, spaces or punctuation, to tell two spellings of one name."""
    return re.sub(r"[\W_]", "", unaccented(text).lower())


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The sentence that follows a refusal of `word`: its nearest choice, or else the choices.

    It goes by spelling, so it is not for grades, bars or profiles: their nearest name may be a stronger one.
    """
    known = {choice.lower(): choice for choice in choices}
    plain = unaccented(word).lower()
    if plain != word.lower() and plain in known:
        return f"Vouliez-vous écrire « {known[plain]} », sans accent ?"
    if len(longer := [choice for name, choice in known.items() if name.startswith(f"{plain}-")]) > 1:
        return f"Vouliez-vous écrire « {' » ou « '.join(longer)} » ?"
    close = get_close_matches(word.lower(), known, n=2)
    likeness = [SequenceMatcher(None, name, word.lower()).ratio() for name in close]
    if close and likeness.count(likeness[0]) == 1:  # M_x is as near to M_y as to M_z, and is neither.
        return f"Vouliez-vous écrire « {known[close[0]]} » ?"
    return f"Choix possibles : {', '.join(known.values())}." if known else ""


_FULL = "le disque est plein ; libérez de la place"
_UNREACHABLE = "le disque ou le partage réseau ne répond pas ; vérifiez sa connexion"
_IN_USE = "le fichier est ouvert dans un autre programme ; fermez-le"
_SYSTEM_CAUSES = {
    errno.ENOSPC: _FULL,
    errno.EDQUOT: "votre quota de disque est atteint ; libérez de la place",
    errno.EFBIG: "le fichier dépasse la taille permise sur ce disque ; choisissez un autre dossier",
    errno.EROFS: "le disque est en lecture seule ; choisissez un autre dossier",
    errno.ENAMETOOLONG: "le nom ou le chemin est trop long ; raccourcissez-le",
    errno.EINVAL: 'le système refuse ce nom ; évitez-y les signes < > : " | ? *',
    errno.ELOOP: "le chemin passe par des liens qui bouclent ; corrigez-les",
    errno.EMFILE: "trop de fichiers sont ouverts ; fermez d'autres programmes",
    errno.EBUSY: _IN_USE,
    errno.EIO: _UNREACHABLE,
    errno.ESTALE: _UNREACHABLE,
    errno.ETIMEDOUT: _UNREACHABLE,
}
_WINDOWS_CAUSES = {
    19: _SYSTEM_CAUSES[errno.EROFS],
    32: _IN_USE,
    33: _IN_USE,
    39: _FULL,
    53: _UNREACHABLE,
    64: _UNREACHABLE,
    206: _SYSTEM_CAUSES[errno.ENAMETOOLONG],
}
"""By `winerror`, where Python's `errno` says less."""


def file_trouble(error: OSError) -> str:
    causes = {
        FileNotFoundError: "fichier ou dossier introuvable ; vérifiez le chemin",
        PermissionError: "accès refusé ; fermez le fichier s'il est ouvert et vérifiez vos droits",
        IsADirectoryError: "c'est un dossier, et non un fichier",
        NotADirectoryError: "le chemin passe par un fichier au lieu d'un dossier",
        FileExistsError: "un fichier porte déjà ce nom",
    }
    return (
        _WINDOWS_CAUSES.get(getattr(error, "winerror", 0))
        or _SYSTEM_CAUSES.get(error.errno or 0)
        or causes.get(type(error), f"erreur du système ({error.strerror or error})")
    )
