"""The keys of unit.toml that describe the ballast plant."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from onboard.unit.fields import Flag, Name, NonNegative, Percent, Point, Positive, Section, Speed, State

SEA = "sea"

Duty = Literal["fill", "discharge", "transfer"]
Count = Annotated[int, Field(strict=True, ge=1, le=1000)]


class Pump(Section):
    id: Name
    rate: Positive  # m³/h
    tanks: tuple[Name, ...] | None = None  # the default is every ballast tank
    duties: tuple[Duty, ...] = ("fill", "discharge", "transfer")
    gravity: Flag = False  # a sea chest: it only fills, and only up to the sea's level
    at: Point | None = None
    suction_lift: NonNegative | None = None  # m, from a tank's surface up to the pump

    @model_validator(mode="after")
    def _has_a_place(self) -> Self:
        if self.suction_lift is not None and self.at is None:
            raise ValueError("suction_lift needs at, the pump's place")
        return self

    def does(self, duty: Duty) -> bool:
        return duty in self.duties and (duty == "fill" or not self.gravity)


class Forbidden(Section):
    """When ballasting is forbidden: RS Part IV 1.4.9.14."""

    states: tuple[State, ...] = ()
    wind_above: Speed | None = None
    roll_above: NonNegative | None = None
    loads_above: dict[str, NonNegative] = Field(default_factory=dict)  # tonnes, by load


class BallastKeys(Section):
    residue: Percent = 0.0
    greatest_fill: Percent = 100.0
    max_slack: Count | None = None
    max_worked: Count | None = None
    forbidden: Forbidden = Forbidden()

    @model_validator(mode="after")
    def _leaves_room(self) -> Self:
        if self.residue >= self.greatest_fill:
            raise ValueError("residue must be less than greatest_fill")
        return self
