"""The units that each kind of quantity may be written in. Nothing outside these lists is understood."""

import math
import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Value = TypeVar("Value", float, Floats)
UnitSystem = Literal["metric", "oilfield"]

# Exact by definition.
GRAVITY = 9.80665
FOOT = 0.3048
INCH = 0.0254
POUND = 0.45359237
POUND_FORCE = POUND * GRAVITY
PSI = POUND_FORCE / INCH**2
GALLON = 231 * INCH**3
MPA = 1e6
HOUR = 3600.0
DEGREE = math.pi / 180
TURN = 2 * math.pi

_SIGNS = str.maketrans({"°": " deg ", "º": " deg ", '"': "in", "″": "in", "”": "in", "'": "ft", "′": "ft"})
_SYNONYMS = {
    word: short
    for short, words in {
        "m": "meter meters metre metres",
        "mm": "millimeter millimeters millimetre millimetres",
        "ft": "feet foot",
        "usft": "ftus",
        "in": "inch inches",
        "deg": "degree degrees dega degs",
        "rad": "radian radians",
        "s": "sec secs second seconds",
        "min": "mins minute minutes",
        "h": "hr hrs hour hours",
        "d": "day days",
        "lb": "lbs lbm lbf",
        "klb": "klbs klbm klbf kip kips",
        "t": "tf tonne tonnes kkgf",
        "/": "per",
    }.items()
    for word in words.split()
}


def _spelling(unit: str) -> str:
    """One key for all the ways to write a unit: `kft_lb`, `kft·lbf` and `KFT-LBS` share theirs."""
    if re.match(r"m(N|Pa)", unit):  # lower case would turn milli into mega
        return unit
    text = unicodedata.normalize("NFKC", unit.translate(_SIGNS)).lower()
    text = re.sub(r"^1000 ?(?=[a-z])", "k", text).replace("ftlbf", "ft lbf").replace("ftlbs", "ft lbf")
    text = re.sub(r"[a-z]+", lambda word: _SYNONYMS.get(word[0], word[0]), text)
    return re.sub(r"[\s_*·⋅^-]|\.(?!\d)", "", text)


class Unit(NamedTuple):
    name: str
    scale: float
    offset: float = 0.0

    def to_si(self, value: Value) -> Value:
        return value * self.scale + self.offset

    def from_si(self, value: Value) -> Value:
        return (value - self.offset) / self.scale


class Dimension:
    """A kind of quantity. `common` starts with its default unit, then its oilfield one if that differs."""

    def __init__(
        self,
        name: str,
        common: tuple[str, ...],
        scales: Mapping[str, float],
        offsets: Mapping[str, float] | None = None,
        *,
        converts: bool = True,
    ) -> None:
        self.name = name
        self.units = {unit: Unit(unit, scale, (offsets or {}).get(unit, 0.0)) for unit, scale in scales.items()}
        self._by_spelling = {_spelling(unit.name): unit for unit in self.units.values()}
        self.common = [self.units[unit] for unit in common]
        self.default = self.common[0]
        self.oilfield = self.common[1] if converts else self.default
        DIMENSIONS.append(self)

    def find(self, unit: str) -> Unit | None:
        return self.units.get(unit) or self._by_spelling.get(_spelling(unit))

    def unit(self, unit: str) -> Unit:
        """The unit of that name, or a ValueError that says what would be right."""
        if found := self.find(unit):
            return found
        other = next((dimension for dimension in DIMENSIONS if dimension.find(unit)), None)
        problem = f"is a unit of {other.name}" if other else "is not a known unit"
        choices = ", ".join(choice.name for choice in self.common if choice.name)
        wanted = f"a unit of {self.name}, such as {choices}" if self.default.name else "a plain number"
        raise ValueError(f"{unit[:40]!r} {problem}; this needs {wanted}")

    def unit_in(self, system: UnitSystem) -> Unit:
        return self.oilfield if system == "oilfield" else self.default

    def show(self, value: float) -> str:
        """An SI value for a message. Messages are stored as text, so they carry both systems."""
        metric, oilfield = (
            f"{_brief(unit.from_si(value))} {unit.name}".strip() for unit in (self.default, self.oilfield)
        )
        return metric if metric == oilfield else f"{metric} ({oilfield})"


def _brief(value: float) -> str:
    return f"{value:.6g}" if abs(value) >= 1e5 else f"{value:.5g}" if abs(value) >= 1e3 else f"{value:.4g}"


def rounded(values: Floats, digits: int) -> Floats:
    """Drop the noise that a conversion leaves in the last digits, so that 30 deg stays 30."""
    decades, scales = _decades(digits)
    decade = decades.searchsorted(np.abs(values), "right")
    scale = scales[decade]
    return np.where(decade, np.rint(values * scale) / scale, values)


def rounded_number(value: float, digits: int) -> float:
    """The same of one number, in a tenth of the time."""
    decades, scales = _decades(digits)
    decade = decades.searchsorted(abs(value), "right")
    return round(value * (scale := float(scales[decade]))) / scale if decade else value


@cache
def _decades(digits: int) -> tuple[Floats, Floats]:
    """Where each decade starts, and what makes whole numbers of its digits. Powers of ten are exact up to 1e22."""
    places = range(22, -1, -1)
    return np.array([10.0 ** (digits - 1 - one) for one in places]), np.array([1.0, *(10.0**one for one in places)])


def with_nulls(values: Floats) -> Any:
    """For JSON, which has no NaN."""
    return np.where(np.isnan(values), np.array(None), values).tolist()


DIMENSIONS: list[Dimension] = []

_LENGTHS = {"m": 1.0, "mm": 1e-3, "cm": 1e-2, "km": 1e3, "um": 1e-6, "µm": 1e-6, "ft": FOOT, "in": INCH}
_DEPTHS = {**_LENGTHS, "usft": 1200 / 3937}
_FORCES = {
    **{"N": 1.0, "daN": 10.0, "kN": 1e3, "kdaN": 1e4, "MN": 1e6, "kgf": GRAVITY, "t": 1e3 * GRAVITY},
    **{"lbf": POUND_FORCE, "klbf": 1e3 * POUND_FORCE},
}
_TIMES = {"s": 1.0, "ms": 1e-3, "min": 60.0, "h": HOUR, "d": 24 * HOUR}
_STRESSES = {
    **{"Pa": 1.0, "kPa": 1e3, "MPa": MPA, "GPa": 1e9, "bar": 1e5, "N/m2": 1.0, "N/mm2": MPA},
    **{"psi": PSI, "ksi": 1e3 * PSI, "kpsi": 1e3 * PSI, "Mpsi": 1e6 * PSI, "lbf/in2": PSI},
}
_TORQUES = {
    spelling: _FORCES[force] * arm
    for force in _FORCES
    for length, arm in {"m": 1.0, "ft": FOOT, "in": INCH, "kft": 1e3 * FOOT}.items()
    for spelling in (f"{force}.{length}", f"{length}.{force}")
    if force != "t" and (length == "m") != force.endswith("lbf") and (force, length) != ("klbf", "kft")
    if spelling != "m.N"  # it would read as meganewtons in lower case
}
_PER_LENGTH = {
    f"{force}/{length}": _FORCES[force] / _LENGTHS[length]
    for force in ("N", "daN", "kN", "MN", "kgf", "lbf", "klbf")
    for length in ("m", "mm", "ft", "in")
}
_CYCLE_RATES = {"Hz": 1.0, "rpm": 1 / 60, "rev/min": 1 / 60, "rev/s": 1.0, "rad/s": 1 / TURN}  # cycles a second
_RIG_RATES = {"c/s": TURN, "rps": TURN} | dict.fromkeys(("c/min", "r/min", "1/min"), TURN / 60)

NUMBER = Dimension("pure number", ("",), {"": 1.0}, converts=False)
FRACTION = Dimension("fraction", ("", "%"), {"": 1.0, "%": 0.01}, converts=False)
LENGTH = Dimension("length", ("m", "ft"), _DEPTHS)
DIAMETER = Dimension("length", ("m", "in", "mm"), _LENGTHS)
ROUGHNESS = Dimension("length", ("m", "um", "uin"), {**_LENGTHS, "uin": 1e-6 * INCH}, converts=False)
STRESS = Dimension("stress", ("MPa", "ksi", "GPa", "psi", "Pa"), _STRESSES)
FORCE = Dimension("force", ("kN", "klbf", "N", "lbf"), _FORCES)
TORQUE = Dimension("torque", ("kN.m", "kft.lbf", "N.m", "ft.lbf"), _TORQUES)
ANGLE = Dimension("angle", ("deg", "rad"), {"deg": DEGREE, "rad": 1.0, "gon": TURN / 400}, converts=False)
DOGLEG = Dimension(
    "dogleg severity",
    ("deg/30m", "deg/100ft"),
    {"rad/m": 1.0, "deg/m": DEGREE, "deg/ft": DEGREE / FOOT, "deg/100ft": DEGREE / (100 * FOOT)}
    | {f"deg/{course}m": DEGREE / course for course in (10, 25, 30, 30.48, 100)},
)
ROTARY_SPEED = Dimension(
    "rotary speed",
    ("rpm", "rad/s"),
    {unit: TURN * rate for unit, rate in _CYCLE_RATES.items()} | {"deg/s": DEGREE} | _RIG_RATES,
    converts=False,
)
FREQUENCY = Dimension("frequency", ("Hz", "rpm"), {**_CYCLE_RATES, "kHz": 1e3}, converts=False)
TIME = Dimension("time", ("s", "min", "h"), _TIMES, converts=False)
# Only for result fields whose name ends in "hours".
HOURS = Dimension("time", ("h",), {"h": 1.0}, converts=False)
SPEED = Dimension(
    "speed",
    ("m/h", "ft/h", "m/s"),
    {f"{length}/{time}": _LENGTHS[length] / _TIMES[time] for length in ("m", "mm", "ft") for time in _TIMES},
)
DENSITY = Dimension(
    "density",
    ("kg/m3", "ppg", "sg", "lb/ft3"),
    {"kg/m3": 1.0, "sg": 1e3, "g/cm3": 1e3, "g/cc": 1e3, "kg/l": 1e3, "lb/in3": POUND / INCH**3}
    | dict.fromkeys(("ppg", "lb/gal"), POUND / GALLON)
    | dict.fromkeys(("pcf", "lb/ft3"), POUND / FOOT**3),
)
WEIGHT_PER_LENGTH = Dimension(
    "weight per length", ("N/m", "lbf/ft", "kg/m", "kN/m"), {**_PER_LENGTH, "kg/m": GRAVITY, "ppf": POUND_FORCE / FOOT}
)
STATIC_MOMENT = Dimension(
    "static moment",
    ("kg.m", "lb.in", "kg.cm", "kg.mm"),
    {"kg.m": 1.0, "kg.cm": 1e-2, "kg.mm": 1e-3}
    | dict.fromkeys(("lb.in", "in.lb"), POUND * INCH)
    | dict.fromkeys(("lb.ft", "ft.lb"), POUND * FOOT),
)
TEMPERATURE = Dimension(
    "temperature",
    ("degC", "degF", "K"),
    {"degC": 1.0, "degF": 5 / 9, "K": 1.0},
    {"degC": 273.15, "degF": 459.67 * 5 / 9},
)


def _coherent(name: str, unit: str, **others: float) -> Dimension:
    """A quantity that only requests hold, in coherent SI unless it says otherwise."""
    return Dimension(name, (unit, *others)[:3], {unit: 1.0, **others}, converts=False)


STRESS_DENSITY = Dimension(
    "stress spectral density",
    ("MPa2/Hz", "ksi2/Hz", "psi2/Hz", "Pa2/Hz"),
    {f"{unit}2/Hz": _STRESSES[unit] ** 2 for unit in ("MPa", "ksi", "psi", "Pa", "kPa")},
)
MASS = _coherent("mass", "kg", lb=POUND, t=1e3, klb=1e3 * POUND)
INERTIA = _coherent("moment of inertia", "kg.m2", **{"lb.ft2": POUND * FOOT**2, "slug.ft2": POUND_FORCE * FOOT})
STIFFNESS = _coherent("stiffness", "N/m", **{unit: scale for unit, scale in _PER_LENGTH.items() if unit != "N/m"})
DASHPOT = _coherent(
    "damping", "N.s/m", **{f"{u.replace('/', '.s/')}": _PER_LENGTH[u] for u in ("kN/m", "lbf/ft", "lbf/in")}
)
AXIAL_DAMPING = _coherent("damping per length", "N.s/m2", **{"lbf.s/ft2": POUND_FORCE / FOOT**2, "Pa.s": 1.0})
TORSIONAL_DAMPING = _coherent("torsional damping per length", "N.s", **{"lbf.s": POUND_FORCE})
_TURNING = ("kN.m", "ft.lbf", "lbf.ft", "kft.lbf")
TORSIONAL_STIFFNESS = _coherent("torsional stiffness", "N.m/rad", **{f"{u}/rad": _TORQUES[u] for u in _TURNING})
TORSIONAL_DASHPOT = _coherent("torsional damping", "N.m.s/rad", **{f"{u}.s/rad": _TORQUES[u] for u in _TURNING})
ACCELERATION = _coherent("acceleration", "m/s2", g=GRAVITY, **{"ft/s2": FOOT})
ANGULAR_ACCELERATION = _coherent("angular acceleration", "rad/s2", **{"deg/s2": DEGREE})
ACCELERATION_DENSITY = _coherent("acceleration spectral density", "(m/s2)2/Hz", **{"g2/Hz": GRAVITY**2, "m2/s3": 1.0})
ANGULAR_ACCELERATION_DENSITY = _coherent("angular acceleration spectral density", "(rad/s2)2/Hz", **{"rad2/s3": 1.0})
FORCE_DENSITY = _coherent(
    "force spectral density", "N2/Hz", **{f"{u}2/Hz": _FORCES[u] ** 2 for u in ("kN", "lbf", "klbf")}
)
TORQUE_DENSITY = _coherent("torque spectral density", "(N.m)2/Hz", **{f"({u})2/Hz": _TORQUES[u] ** 2 for u in _TURNING})
RATE = _coherent("rate", "1/s", **{"/s": 1.0})
INDUCTANCE = _coherent("inductance", "H", mH=1e-3)
RESISTANCE = _coherent("resistance", "ohm", milliohm=1e-3)
MOTOR_CONSTANT = _coherent("motor constant", "V.s", **{"N.m/A": 1.0, "V.s/rad": 1.0})
