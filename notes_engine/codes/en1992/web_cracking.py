"""The cracking of webs in service: annex QQ of EN 1992-2. Compression is positive."""

from notes_engine.codes.standards import EN_1992_2
from notes_engine.derivation.calculation import calculation
from notes_engine.errors import OutOfScope
from notes_engine.quantities.kinds import Stress

WEB_CRACKING = EN_1992_2.at("annexe QQ")


@calculation("Résistance en traction du béton comprimé", clause=WEB_CRACKING)
def biaxial_tensile_strength(sigma_3: Stress, f_ck: Stress, f_ctk: Stress) -> Stress:
    if sigma_3 <= 0.6 * f_ck:  # La compression principale est dans le domaine de la formule
        f_ctb = (1 - 0.8 * sigma_3 / f_ck) * f_ctk
    else:  # La compression principale est excessive
        raise OutOfScope("La compression principale de l'âme dépasse 60 % de la résistance du béton.")
    return f_ctb
