"""What a result comes to, in a sentence or two."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from service.reports.wording import counted, figure, printable

DOUBT = "Do not rely on {}, as the true life may be far shorter: {}."
# The warnings under which the true life may be far shorter than the one given.
_OF_ANY_KIND = {
    "exceeds_tensile_strength": "the stress passes the tensile strength",
    "exceeds_yield_strength": "the stress passes the yield strength",
    "buckling": "the pipe buckles",
    "surface_compression": "the string cannot give the weight on bit",
    "far_beyond_survey": "the bit is far past the survey",
    "specimen_curve": "the fatigue data are of polished specimens and not of pipe",
    "no_resonance": "none of the drilling was assessed",
    "stalled": "the drive stalls",
    "wall_yields": "the wall of the connection yields",
    "thread_slip": "the threads slip",
    "not_gaussian": "the signal is not Gaussian",
    "not_stationary": "the signal is not steady",
    "residue_discarded": "the largest swings are left out",
    "out_of_phase": "the criterion misses stresses that are out of phase",
    "unsigned_stress": "the criterion misreads this stress",
}
VOIDING = {
    "any": _OF_ANY_KIND,
    "spectral": {"bit_lift_off": "the bit leaves the rock", "stick_slip": "the bit sticks and slips"},
    "wave": {"near_resonance": "a length close to resonance is not counted"},
}


class Verdict(NamedTuple):
    finding: str
    doubt: str
    """Why the finding cannot be relied on, or nothing."""
    tone: Literal["danger", "caution", "plain"]

    def __str__(self) -> str:
        return f"{self.doubt} {self.finding}".strip()


def reasons_for_doubt(kind: str, codes: Iterable[str]) -> list[str]:
    given = set(codes)
    return [reason for code, reason in (VOIDING["any"] | VOIDING.get(kind, {})).items() if code in given]


def verdict(kind: str, result: dict[str, Any]) -> Verdict:
    summary = result["summary"]
    reasons = reasons_for_doubt(kind, (warning["code"] for warning in result["warnings"]))
    doubt = DOUBT.format("these figures", "; ".join(reasons)) if reasons else ""
    spent = max(summary["max_damage"] or 0, summary.get("max_total_damage") or 0) >= 1
    danger = spent or doubt or summary.get("passes") is False or result.get("alerts")
    tone: Any = "danger" if danger else "caution" if result["warnings"] else "plain"
    finding = _finding(kind, summary, result["units"]) + _with_prior_damage(result)
    if past := sum(alert["code"] == "joint_damage" for alert in result.get("alerts", ())):
        finding += f" {counted(past, 'joint')} {'is' if past == 1 else 'are'} past the alert level."
    return Verdict(finding, doubt, tone)


def _finding(kind: str, summary: dict[str, Any], units: dict[str, str]) -> str:
    damage, position, hours = summary["max_damage"], summary["critical_position"], summary["life_hours"]
    if "passes" in summary:
        outcome = "Every point passes" if summary["passes"] else "It fails"
        return f"{outcome}: {summary['critical_point']!r} is at {summary['max_utilisation']:.0%} of its limit."
    if kind == "run" and not summary["revolutions"]:
        return "No turning has been recorded in this run, so it has counted no damage."
    if not damage:
        return "This model finds no fatigue damage in this duty."
    where = "" if position is None else f", {figure(position)} {units['critical_position']} above the bit,"
    used = (
        f"{100 * damage:.3g}% of its fatigue life" if damage < 1 else "all of its fatigue life, and is expected to fail"
    )
    life = "" if hours is None else f" Life: {figure(hours)} hours of this duty."
    return f"The worst point{where} uses {used} (damage {damage:.3g}).{life}"


def _with_prior_damage(result: dict[str, Any]) -> str:
    profile = result.get("profile") or {}
    if not any(profile.get("prior_damage") or ()):
        return ""
    total = max(profile["total_damage"])
    serial = profile["serial"][profile["total_damage"].index(total)]
    joint = f"joint {printable(serial)}" if serial else "the worst joint"
    if total >= 1:
        return f" With earlier damage counted, {joint} has used all of its life (damage {total:.3g})."
    hours = result["summary"]["remaining_life_hours"]
    left = "" if hours is None else f", and the string has {figure(hours)} hours of this duty left"
    return f" With earlier damage counted, {joint} has used {100 * total:.3g}% of its life{left}."
