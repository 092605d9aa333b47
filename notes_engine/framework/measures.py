"""The keys that hold a quantity, and the usual ones."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

from pydantic import Field, PlainValidator

from notes_engine.errors import NoteError
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given, Kind
from notes_engine.quantities.reading import of_kind, quantity
from notes_engine.quantities.registry import at_most, si


@dataclass(frozen=True)
class Measure:
    """A quantity within bounds wide enough for any structure, and narrow enough to catch a wrong unit."""

    kind: Kind
    least: str
    most: str

    @cached_property
    def _bounds(self) -> tuple[float, float]:
        return si(quantity(self.least)), si(quantity(self.most))

    def read(self, given: object) -> Given:
        return self.bounded(of_kind(given, self.kind), given)

    def bounded(self, value: Given, given: object) -> Given:
        size, (least, most) = si(value), self._bounds
        if size <= 0 < least:
            raise NoteError(f"« {given} » doit être strictement positif.")
        if not (at_most(least, size) and at_most(size, most)):
            raise NoteError(
                f"« {given} » sort du domaine admis (de {self.least} à {self.most}) : vérifiez la valeur et son unité."
            )
        return value

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return PlainValidator(self.read).__get_pydantic_core_schema__(source, handler)


Thickness = Annotated[Given, Measure(kinds.LENGTH, "1 mm", "500 mm")]
Size = Annotated[Given, Measure(kinds.LENGTH, "5 mm", "50 m")]
BarArea = Annotated[Given, Measure(kinds.AREA, "1 mm²", "1 m²")]
AnyForce = Annotated[Given, Measure(kinds.FORCE, "-1e6 MN", "1e6 MN")]
AnyMoment = Annotated[Given, Measure(kinds.MOMENT, "-1e7 MN.m", "1e7 MN.m")]
AnyStress = Annotated[Given, Measure(kinds.STRESS, "-3000 MPa", "3000 MPa")]
Span = Annotated[Given, Measure(kinds.LENGTH, "0,1 m", "500 m")]
Abscissa = Annotated[Given, Measure(kinds.LENGTH, "0 m", "10 km")]
LineLoad = Annotated[Given, Measure(kinds.LINE_LOAD, "0 kN/m", "5 MN/m")]
Temperature = Annotated[Given, Measure(kinds.TEMPERATURE, "0 °C", "60 °C")]
BarsPerMetre = Annotated[Given, Measure(kinds.AREA_PER_METRE, "0,1 cm²/m", "1000 cm²/m")]
StressLimit = Annotated[Given, Measure(kinds.STRESS, "0,01 MPa", "2000 MPa")]
TendonForce = Annotated[Given, Measure(kinds.FORCE, "0 kN", "1000 MN")]
Slope = Annotated[Given, Measure(kinds.ANGLE, "-60°", "60°")]
Count = Annotated[int, Field(ge=1, le=1000)]
