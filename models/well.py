"""A string in a well, and an interval of drilling with it."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from models.base import Model, invalid
from models.criteria import CriterionName, FindleyK, Notch, check_material
from models.quantities import Quantity
from models.rig_log import DEFAULT_MAX_GAP
from models.string import MOST_SECTIONS, JointedSection, PressureDifference, StringRequest
from models.survey import DEEPEST, SurveyOrDataset
from models.tally import MOST_JOINTS, Tally
from models.units import DIAMETER, FORCE, HOUR, LENGTH, NUMBER, ROTARY_SPEED, SPEED, TIME, TORQUE, TURN

Depth = Annotated[float, Quantity(LENGTH, 0, DEEPEST)]


class Interval(Model):
    from_depth: Depth
    to_depth: Depth
    rotary_speed: Annotated[float, Quantity(ROTARY_SPEED, 0, 1000)]
    """Of the string, at the surface. A mud motor's own speed does not bend the pipe."""
    rate_of_penetration: Annotated[float, Quantity(SPEED, 0.01, 1000)] | None = None
    duration: Annotated[float, Quantity(TIME, 0.001, 10_000 * HOUR)] | None = None
    """In place of `rate_of_penetration`. The bit may then stand still or move up."""
    weight_on_bit: Annotated[float, Quantity(FORCE, 0, 1000)] | None = None
    torque_on_bit: Annotated[float, Quantity(TORQUE, 0, 150)] = 0.0

    @model_validator(mode="after")
    def _takes_time(self) -> Self:
        if (self.rate_of_penetration is None) == (self.duration is None):
            raise invalid("rate_of_penetration", "give either rate_of_penetration or duration")
        if self.duration is None and self.to_depth <= self.from_depth:
            raise invalid(
                "to_depth",
                f"it must be deeper than from_depth, {LENGTH.show(self.from_depth)}; to stand still or move up, "
                "give duration in place of rate_of_penetration",
            )
        return self

    @property
    def seconds(self) -> float:
        if self.rate_of_penetration:
            return (self.to_depth - self.from_depth) / self.rate_of_penetration
        return self.duration or 0.0

    @property
    def revolutions(self) -> float:
        return self.rotary_speed / TURN * self.seconds

    @property
    def deepest(self) -> float:
        return max(self.from_depth, self.to_depth)


class WellRequest(StringRequest):
    """A string in a well: what a `dogleg` job and a live run share."""

    survey: SurveyOrDataset
    string: Annotated[tuple[JointedSection, ...], Field(min_length=1, max_length=MOST_SECTIONS)]
    """From the bit up."""
    friction: Annotated[float, Quantity(NUMBER, 0, 1)] = 0.25
    """Sets torque and drag. Only with a `criterion` does it change the damage."""
    hole_diameter: Annotated[float, Quantity(DIAMETER, 0.03, 1.5)] | None = None
    """Turns on the buckling check."""
    criterion: CriterionName | None = None
    """Brings in torque and pressure. The S-N method's figures are then given beside its own."""
    notch: Notch | None = None
    pressure_difference: PressureDifference = 0.0
    """Inside the pipe less outside."""
    findley_k: FindleyK = 0.3
    max_gap: Annotated[float, Quantity(TIME, 1, 24 * HOUR)] = DEFAULT_MAX_GAP
    """A longer hole in a log counts nothing."""
    tally: Tally | None = None

    @model_validator(mode="after")
    def _suits_its_criterion(self) -> Self:
        if self.criterion == "luo":
            raise invalid("criterion", "luo was fitted to reversed torsion, which a dogleg does not give; try swt")
        if self.notch and not self.criterion:
            raise invalid("notch", "it needs a criterion; on an S-N curve, give the section an scf")
        if self.criterion:
            for material, field in self.materials():
                check_material(self.criterion, self.notch, material, field)
        return self

    @model_validator(mode="after")
    def _fits_the_hole(self) -> Self:
        for index, section in enumerate(self.string):
            widest = section.tool_joint_diameter or section.outer_diameter
            if self.hole_diameter and self.hole_diameter <= widest:
                raise invalid("hole_diameter", f"it must be wider than string.{index}, {DIAMETER.show(widest)}")
        self.count_joints(float(self.survey.measured_depth[-1]) if self.tally is not None else 0.0)
        return self

    def count_joints(self, depth: float) -> float:
        given = sum(section.length or 0.0 for section in self.string)
        joints = sum((section.length or max(depth - given, 0.0)) / section.joint_length for section in self.string)
        if joints > MOST_JOINTS:
            raise invalid("string", f"its {joints:,.0f} joints are over the limit of {MOST_JOINTS:,}")
        return joints
