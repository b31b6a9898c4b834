"""A drill string: sections of tube, listed from the bit up."""

from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, ValidationInfo, model_validator

from models.base import Model, invalid
from models.curves import Curve, CurveOrName
from models.materials import Material, MaterialOrName
from models.pipes import DrillStem, JointLength, PipeOrName, Tube
from models.quantities import Quantity
from models.requests import SnRequest
from models.survey import DEEPEST
from models.units import DENSITY, FRACTION, GRAVITY, LENGTH, NUMBER, STRESS, WEIGHT_PER_LENGTH

Concentration = Annotated[float, Quantity(NUMBER, 1, 20)]
MudDensity = Annotated[float, Quantity(DENSITY, 200, 3000, or_zero=True)]
PressureDifference = Annotated[float, Quantity(STRESS, 0, 250)]
MOST_SECTIONS = 100
# Tool joints add weight and pockets take some away; a forgotten lb/ft or kg/m is off tenfold or more.
_WEIGHT_OVER_TUBE = (0.4, 4.0)


class _Named(Model):
    pipe: PipeOrName


def _or_a_pipe(schema: dict[str, Any]) -> None:
    schema["anyOf"] = [{"required": ["pipe"]}, {"required": schema.pop("required")}]


class Section(DrillStem):
    model_config = ConfigDict(json_schema_extra=_or_a_pipe)

    pipe: PipeOrName | None = None
    length: Annotated[float, Quantity(LENGTH, 0.05, DEEPEST)] | None = None
    """The top section may leave it out, and then reaches the surface."""
    material: MaterialOrName | None = None
    sn_curve: CurveOrName | None = None
    scf: Concentration = 1.0
    """Stress concentration factor, on both the amplitude and the mean."""
    wall_remaining: Annotated[float, Quantity(FRACTION, 0.3, 1)] = 1.0
    """Premium class is 0.8. Wear takes from the outer diameter; bore and weight stay."""

    def tube_weight(self, material: Material) -> float:
        return self.nominal_area * material.need("density") * GRAVITY

    @model_validator(mode="before")
    @classmethod
    def _takes_its_pipes_numbers(cls, given: Any, info: ValidationInfo) -> Any:
        if not isinstance(given, dict) or given.get("pipe") is None:
            return given
        pipe = _Named.model_validate({"pipe": given["pipe"]}, context=info.context).pipe
        # A null overrides nothing: a stored request drops its nulls, and must mean the same without them.
        own = {name: value for name, value in given.items() if value is not None or name not in DrillStem.model_fields}
        section = pipe.model_dump(include=set(DrillStem.model_fields), exclude_none=True) | own
        if "weight" not in own and own.keys() & Tube.model_fields and pipe.weight:
            tube = Tube.model_validate({name: section[name] for name in Tube.model_fields})
            section["weight"] = pipe.weight_as(tube)
        return section


class JointedSection(Section):
    joint_length: JointLength


class StringRequest(SnRequest):
    """A request about a string in mud. Each kind narrows the type of its sections."""

    string: Annotated[tuple[Section, ...], Field(min_length=1, max_length=MOST_SECTIONS)]
    material: MaterialOrName | None = None
    """For every section that names none of its own."""
    mud_density: MudDensity
    """0 is air."""

    def material_of(self, section: Section) -> Material:
        material = section.material or self.material
        assert material is not None
        return material

    def materials(self) -> Iterator[tuple[Material, str]]:
        """Each section's, with the field that it came from."""
        for index, section in enumerate(self.string):
            yield self.material_of(section), f"string.{index}.material" if section.material else "material"

    def curve_of(self, section: Section) -> Curve:
        return section.sn_curve or self.sn_curve

    @model_validator(mode="after")
    def _sections_are_whole(self) -> Self:
        for index, section in enumerate(self.string):
            here = f"string.{index}"
            if section.length is None and index < len(self.string) - 1:
                raise invalid(f"{here}.length", "only the top section, the last in the list, may leave it out")
            if not (section.material or self.material):
                raise invalid("material", f"this field is required, since {here} has no material of its own")
        for index, (material, material_field) in enumerate(self.materials()):
            section, here = self.string[index], f"string.{index}"
            material.require(material_field, "youngs_modulus", "density", purpose=f"a {self.kind} job")
            curve_field = f"{here}.sn_curve" if section.sn_curve else "sn_curve"
            self.check_pairing(self.curve_of(section), curve_field, material, material_field)
            tube = section.tube_weight(material)
            if section.weight and not _WEIGHT_OVER_TUBE[0] <= section.weight / tube <= _WEIGHT_OVER_TUBE[1]:
                raise invalid(
                    f"{here}.weight",
                    f"{WEIGHT_PER_LENGTH.show(section.weight)} does not fit a tube of these diameters, which "
                    f"weighs {WEIGHT_PER_LENGTH.show(tube)}; write the unit, as in '19.5 lb/ft'",
                )
        return self
