"""The deck as the note describes it: its elevation, its spans and its actions."""

from notes_engine.drawings import deck as drawings
from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities.kinds import Moment
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.actions.keys import Deck
from notes_engine.studies.prestress.actions.loads import line_loads, restraint
from notes_engine.studies.prestress.actions.programme import section_studies

ACTIONS, UPLIFT_KEY = "Actions", "soulevement"


def describe_deck(note: Note, context: Context, deck: Deck) -> None:
    supports = list(zip(deck.beam.supports.tolist(), deck.support_names, strict=True))
    cables = [[(x, cable.level(x)) for x in cable.drawn_abscissae] for cable in deck.cables]
    sections = sorted((si(study.peek("x")), str(study.peek("titre"))) for study in section_studies(deck, context))
    note.drawing(
        "Élévation du tablier (cotes en m, hauteurs dilatées)",
        lambda: drawings.elevation(supports, deck.section.height, cables, sections),
    )
    context.data("l", deck, "travees", "Portée de la travée")


def state_permanent_loads(context: Context, deck: Deck) -> None:
    line_loads(deck, context)
    if len(deck.superstructures) == 1:
        sentence = "La valeur unique des superstructures sert à la fois de maximum et de minimum."
        context.assume(deck, "superstructures", sentence)


def state_gradient(note: Note, context: Context, deck: Deck) -> Moment | None:
    """Gives the moment that cancels it in service, if the supports restrain it."""
    strengths = Strengths(context, deck.materiaux)  # A required key: it is not named as unused on a single span.
    if not deck.is_continuous:
        for key in ("gradient", "gradient_execution"):
            context.unused(deck, key, "Le gradient ne crée aucun moment dans une travée indépendante.")
        return None
    with note.under(ACTIONS):
        M_theta_0 = restraint(deck, context, "gradient", strengths.f_c())
    with note.under(ACTIONS, key=UPLIFT_KEY):
        context.field("Delta_theta_e", deck, "gradient_execution")
    return M_theta_0
