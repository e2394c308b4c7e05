"""The building blocks of the file schemas: strict numbers, names and points."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field


class Section(BaseModel):
    """A table of a TOML file. Unknown keys are errors."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_by_name=True, serialize_by_alias=True)


def rising(span: tuple[float, float]) -> tuple[float, float]:
    if span[0] >= span[1]:
        raise ValueError(f"the first number must be less than the second, not {list(span)}")
    return span


def _printable(text: str) -> str:
    if any(character < " " or "\x7f" <= character <= "\x9f" for character in text):
        raise ValueError("must not hold line breaks or other control characters")
    return text


# Strict, since TOML's `true` and `nan` would otherwise pass as numbers.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-1e9, le=1e9)]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]
Metres = Annotated[Number, Field(ge=-2000, le=2000)]
Length = Annotated[Number, Field(gt=0, le=2000)]
Fraction = Annotated[Number, Field(ge=0, le=1)]
Percent = Annotated[Number, Field(ge=0, le=100)]
Degrees = Annotated[Number, Field(ge=-360, le=360)]
Speed = Annotated[Number, Field(ge=0, le=120)]
Density = Annotated[Number, Field(gt=0, le=12)]
WaterDensity = Annotated[Number, Field(ge=0.95, le=1.3)]
# Far above any real part, so that a limit written in newtons, pascals or kilograms is refused.
LineForce = Annotated[Positive, Field(le=100_000)]  # kN
SupportForce = Annotated[Positive, Field(le=2_000_000)]  # kN, in a leg, a pile, a tendon or the hull girder
Pressure = Annotated[Positive, Field(le=4000)]  # kPa
Flag = Annotated[bool, Field(strict=True)]
Point = tuple[Metres, Metres, Metres]
PlanPoint = tuple[Metres, Metres]
Span = Annotated[tuple[Metres, Metres], AfterValidator(rising)]
Name = Annotated[str, Field(min_length=1, max_length=500), AfterValidator(_printable)]
Groups = tuple[Annotated[tuple[Name, ...], Field(min_length=2)], ...]

State = Literal["operating", "survival", "transit", "temporary", "jacking", "preloading", "elevated"]
SurfaceMethod = Literal["shift", "actual", "max", "none"]
