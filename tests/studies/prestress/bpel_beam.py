"""A rectangular beam of 0.6 m by 1.2 m with straight, frictionless cables, whose losses fit in a few lines."""

import math

from tests.support import Results, toml_note

A_P, Z_P, E_P, SIGMA_0 = 4e-3, 0.3, 190e3, 1440
E_J, E_28 = 11000 * 27 ** (1 / 3), 11000 * 40 ** (1 / 3)
STRESSING = '{nom = "T", situation = "execution", age = "10 j", f_cj = "27 MPa", moments = {g = "1 MN.m"}}'
OPENING = '{nom = "O", situation = "exploitation", age = "90 j"}'
FINAL = '{nom = "LT", situation = "exploitation"}'
MATERIALS = {
    "type": '"bpel"',
    "f_c28": '"40 MPa"',
    "f_e": '"400 MPa"',
    "f_prg": '"1800 MPa"',
    "f_peg": '"1700 MPa"',
    "rho_1000": "2.5",
}


def net(*ducts):
    """(B, z_G, I) with so many ducts of 70 mm at each level."""
    parts = [(0.72, 0.6), *((-count * math.pi * 0.07**2 / 4, z) for count, z in ducts)]
    B = sum(A for A, _ in parts)
    z_G = sum(A * z for A, z in parts) / B
    return B, z_G, 0.6 * 1.2**3 / 12 + sum(A * (z - z_G) ** 2 for A, z in parts)


def stress(sigma_p, M, z):
    B, z_G, I = net((4, Z_P))
    return sigma_p * A_P / B + (M + sigma_p * A_P * (Z_P - z_G)) * (z - z_G) / I


def final_tension(first, later, final, greatest, rho=2.5, mu=0.43):
    initial = SIGMA_0 - E_P * (first / 2 / E_J + later / E_28)
    shrinkage, creep = E_P * 2e-4 * (1 - 10 / 190), (final + greatest) * E_P / E_J
    return initial - shrinkage - creep - 5 / 6 * 0.06 * rho * (initial / 1800 - mu) * initial


def settled(M_g=1.0, M_sup=0.3):
    """The stresses at the cable that agree with their own losses, and the final tension."""
    _, z_G, I = net((4, Z_P))
    first, later, final = 0, M_sup * (Z_P - z_G) / I, 0
    for _ in range(50):
        first = stress(SIGMA_0 - E_P * first / 2 / E_J, M_g, Z_P)
        tension = final_tension(first, later, final, first)
        final = stress(tension, M_g + M_sup, Z_P)
    return (first, later, final), tension


def points(first, later, final):
    values = f'mise_en_tension = "{first:.4f} MPa", charges = "{later:.4f} MPa", finale = "{final:.4f} MPa"'
    return f'[{{x = "0 m", {values}}}, {{x = "40 m", {values}}}]'


def moments(Q=0.5, extra=""):
    return f'{{g = "1 MN.m", superstructures = ["0.3 MN.m"], Q_r = ["{Q:.6f} MN.m"]{extra}}}'


def phases(*some):
    return f"[{', '.join(some)}]"


def table(heading, keys, changes=None):
    """A change to None removes the key."""
    lines = [f"{key} = {value}" for key, value in (keys | (changes or {})).items() if value is not None]
    return "\n".join([heading, *lines, ""])


def outline(name, width=0.6, height=1.2):
    return f'[sections.{name}]\ntype = "contour"\nbandes = [{{hauteur = "{height} m", largeur = "{width} m"}}]\n'


def cable_study(changes=None):
    keys = {
        "type": '"bpel-cable"',
        "nom": '"c"',
        "titre": '"C"',
        "materiaux": '"m"',
        "section": '"s"',
        "nombre": 4,
        "aire": '"1000 mm2"',
        "gaine": '"70 mm"',
        "ancrages_actifs": '"origine"',
        "f": 0,
        "phi": '"0 /m"',
        "recul": '"0 mm"',
        "age": '"10 j"',
        "f_cj": '"27 MPa"',
        "retrait": 2e-4,
        "rayon_moyen": '"20 cm"',
        "trace": '[{x = ["0 m", "40 m"], z = ["0.3 m", "0.3 m"]}]',
        "points": points(*settled()[0]),
    }
    return table("[[etudes]]", keys, changes)


def section_study(changes=None):
    keys = {
        "type": '"bpel-section"',
        "nom": '"s"',
        "titre": '"S"',
        "materiaux": '"m"',
        "section": '"s"',
        "x": '"20 m"',
        "classe": '"II"',
        "classe_pont": 1,
        "charges_variables": '"nette"',
        "cables": '[{etude = "c"}]',
        "barres": '[{aire = "40 cm2", cote = "0.05 m"}, {aire = "40 cm2", cote = "1.15 m"}]',
        "moments": moments(),
        "phases": phases(FINAL),
    }
    return table("[[etudes]]", keys, changes)


def note(folder, *studies, materials=None, head=""):
    return Results(
        toml_note(folder, table("[materiaux.m]", MATERIALS, materials) + outline("s") + head + "".join(studies))
    )


def beam(folder, cable=None, materials=None, head="", **section):
    return note(folder, cable_study(cable), section_study(section), materials=materials, head=head)


def typed(folder, tension=1200, materials=None, **section):
    """A section alone, with its cables and their tension typed."""
    keys = {
        "x": None,
        "cables": '[{nombre = 4, aire = "1000 mm2", gaine = "70 mm", cote = "0.3 m"}]',
        "phases": f'[{{nom = "LT", situation = "exploitation", tensions = ["{tension} MPa"]}}]',
    }
    return note(folder, section_study(keys | section), materials={"rho_1000": None} | (materials or {}))


def failed(results):
    return [check["title"] for check in results.data["checks"] if not check["ok"]]
