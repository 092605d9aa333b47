"""Small prestressed notes, written in MN and m."""

MATERIALS = """
[materiaux.m]
type = "bpel"
f_c28 = "40 MPa"
f_e = "400 MPa"
f_prg = "1800 MPa"
f_peg = "1600 MPa"
rho_1000 = 2.5
"""
F_T, F_SU = 3.0, 400 / 1.15


def strips(*rows):
    """Each row is (height, width at the top, width at the bottom), from the top down."""
    items = ", ".join(f'{{hauteur = "{h} m", largeur = "{a} m", largeur_bas = "{b} m"}}' for h, a, b in rows)
    return f'[sections.s]\ntype = "contour"\nbandes = [{items}]\n'


def study(kind, name, keys):
    return f'[[etudes]]\ntype = "{kind}"\nnom = "{name}"\ntitre = "{name.upper()}"\n{keys}\n'


def section(layers, moments, name="s", extra="", earlier=""):
    """Each layer is (number, level) of cables of 1000 mm² in ducts of 60 mm, at 1200 MPa under Pm."""
    cables = ", ".join(f'{{nombre = {n}, aire = "1000 mm2", gaine = "60 mm", cote = "{z} m"}}' for n, z in layers)
    tensions = ", ".join('"1200 MPa"' for _ in layers)
    keys = f"""materiaux = "m"
section = "s"
classe = "II"
classe_pont = 1
charges_variables = "nette"
cables = [{cables}]
moments = {{{moments}}}
phases = [{earlier}{{nom = "Final", situation = "exploitation", tensions = [{tensions}]}}]
{extra}"""
    return study("bpel-section", name, keys)


def deck(spans, rows, extra="", level=0.5, finishes='"20 kN/m", "10 kN/m"', ends="deux", f=0):
    """A rectangle 2 m wide and 1 m deep with four straight cables. Each row is (x, greatest, least) of Q_r."""
    length = sum(spans)
    stresses = 'mise_en_tension = "2.6 MPa", charges = "0 MPa", finale = "2.4 MPa"'
    cable = f"""materiaux = "m"
section = "s"
nombre = 4
aire = "1000 mm2"
gaine = "60 mm"
ancrages_actifs = "{ends}"
f = 0
phi = "{f} /m"
recul = "0 mm"
age = "28 j"
f_cj = "40 MPa"
retrait = 2e-4
rayon_moyen = "33 cm"
trace = [{{x = ["0 m", "{length} m"], z = ["{level} m", "{level} m"]}}]
points = [{{x = "0 m", {stresses}}}, {{x = "{length} m", {stresses}}}]"""
    traffic = ", ".join(f'{{nom = "Q_r", x = "{x} m", M_max = "{a} MN.m", M_min = "{b} MN.m"}}' for x, a, b in rows)
    actions = f"""materiaux = "m"
section = "s"
travees = [{", ".join(f'"{span} m"' for span in spans)}]
classe_pont = 1
superstructures = [{finishes}]
cables = ["c"]
trafic = [{traffic}]
{extra}"""
    return MATERIALS + strips((1, 2, 2)) + study("bpel-cable", "c", cable) + study("bpel-actions", "a", actions)


def deck_section(name, x, bars, level):
    keys = f"""materiaux = "m"
section = "s"
actions = "a"
x = "{x} m"
elu_seul = true
classe = "III"
cables = [{{etude = "c"}}]
barres = [{{aire = "{bars} m2", cote = "{level} m"}}]
phases = [{{nom = "Final", situation = "exploitation"}}]"""
    return study("bpel-section", name, keys)
