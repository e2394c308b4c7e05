"""How a shape is written in the unit file."""

import math
from typing import Self

from pydantic import Field, model_validator

from onboard.unit.fields import Length, Point, Section, Span


class Box(Section):
    x: Span
    y: Span
    z: Span


class Cylinder(Section):
    start: Point = Field(alias="from")
    to: Point
    diameter: Length

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if math.dist(self.start, self.to) < 1e-3:
            raise ValueError('"from" and "to" are the same point')
        return self


class MaybeShaped(Section):
    box: Box | None = None
    cylinder: Cylinder | None = None
    mesh: str | None = None

    @property
    def has_shape(self) -> bool:
        return (self.box, self.cylinder, self.mesh) != (None, None, None)

    @model_validator(mode="after")
    def _at_most_one_shape(self) -> Self:
        if (self.box, self.cylinder, self.mesh).count(None) < 2:
            raise ValueError("give only one of box, cylinder and mesh")
        return self


class Shaped(MaybeShaped):
    @model_validator(mode="after")
    def _has_a_shape(self) -> Self:
        if not self.has_shape:
            raise ValueError("needs a shape: box, cylinder or mesh")
        return self
