"""A concrete web in a note of its own. C30/37: f_cd = 20 MPa. Sizes in m, forces in MN."""

from tests.support import Results, toml_note

F_YD, F_CTK = 500 / 1.15, 0.7 * 0.3 * 30 ** (2 / 3)
LINKS = 'cadres = {aire = "200 mm2", espacement = "200 mm"}'
TENDON = 'P = "2 MN", alpha_P = "0°"'
BOX = """unite = "m"
points = [[-4, 2], [-4, 1.8], [-2, 1.8], [-2, 0], [2, 0], [2, 1.8], [4, 1.8], [4, 2]]
vides = [[[-1.6, 0.2], [1.6, 0.2], [1.6, 1.8], [-1.6, 1.8]]]"""


def strips(*sizes):
    """Each is (height, width) or (height, top width, bottom width), from the top."""
    rows = (f'{{hauteur = "{s[0]} m", largeur = "{s[1]} m", largeur_bas = "{s[-1]} m"}}' for s in sizes)
    return f"bandes = [{', '.join(rows)}]"


RECTANGLE, TEE = strips((1, 0.4)), strips((0.2, 2), (0.8, 0.4))


def entry(keys, b=0.4, d=0.9, A_sl=20, title="S", beton="C30/37", **states):
    """Each state is one row, a list of rows, or a table's name."""
    text = f'[[etudes]]\ntype = "effort-tranchant"\ntitre = "{title}"\nbeton = "{beton}"\narmatures = "B500B"\n'
    text += f'b_w = "{b} m"\nd = "{d} m"\nA_sl = "{A_sl} cm2"\n{keys}\n'
    for state, given in states.items():
        rows = [given] if isinstance(given, str) else given
        if rows[0].endswith(".csv"):
            text += f'{state} = {{fichier = "{given}"}}\n'
        else:
            text += f"{state} = [" + ", ".join(f'{{nom = "C{k}", {row}}}' for k, row in enumerate(rows, 1)) + "]\n"
    if any(", N =" in str(given) for given in states.values()):
        text += 'N_positif = "compression"\n'
    return text


def web(folder, keys=LINKS, outline=RECTANGLE, jeu="france-ponts", then="", **data):
    body = entry(keys, **data)
    if outline:
        body = f'[sections.s]\ntype = "contour"\n{outline}\n{body}section = "s"\n'
    return Results(toml_note(folder, body + then, jeu))
