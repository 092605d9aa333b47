"""Builds a steel study from a few words. Sizes in mm, forces in kN and kN·m, compression positive."""

from tests.support import Results, toml_note


def rolled(name):
    return f'type = "profile"\nprofil = "{name}"\n'


def sized(kind, **sizes):
    return f'type = "{kind}"\n' + "".join(f'{key} = "{size} mm"\n' for key, size in sizes.items())


def welded(top, web, bottom):
    plates = {
        "semelle_superieure": ("largeur", top),
        "ame": ("hauteur", web),
        "semelle_inferieure": ("largeur", bottom),
    }
    return 'type = "i-soude"\n' + "".join(
        f'{name} = {{{key} = "{sizes[0]} mm", epaisseur = "{sizes[1]} mm"}}\n' for name, (key, sizes) in plates.items()
    )


def drilled(diameter, **plates):
    tables = (
        f'{{paroi = "{name.replace("_", "-")}", diametre = "{diameter} mm", positions = ['
        + ", ".join(f'{{x = "{x} mm", y = "{y} mm"}}' for x, y in points)
        + "]}"
        for name, points in plates.items()
    )
    return f"trous = [{', '.join(tables)}]\n"


def path(folder, section, cases, grade="S235", options='N_positif = "compression"', head=""):
    body = f'{head}\n[sections.s]\nacier = "{grade}"\n{section}\n[[etudes]]\ntype = "section-acier"\ntitre = "S"\nsection = "s"\n'
    if not isinstance(cases, str):
        entries = (
            f'{{nom = "C{k}", '
            + ", ".join(f'{key} = "{x} kN{".m" * (key[0] == "M")}"' for key, x in case.items())
            + "}"
            for k, case in enumerate(cases)
        )
        cases = f"[{', '.join(entries)}]"
    return toml_note(folder, f"{body}{options}\ncas = {cases}\n", "france-batiment")


def study(folder, section, grade="S235", options="", **forces):
    return Results(path(folder, section, [forces], grade, f'N_positif = "compression"\n{options}'))
