"""The result of a sweep that has ended, put together from its cases."""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product
from typing import Any

from models.dimension import UnitSystem
from models.results import Caution, Result, in_system, units_of
from models.sweeps import SweepResult, SweepSummary
from service.store.database import Record
from service.sweeps.plan import Grid

_ALWAYS = ("max_damage", "critical_position", "life_hours", "life_cycles")


def result_of(grid: Grid, jobs: Sequence[Record], model: type[Result], system: UnitSystem) -> SweepResult:
    by_id = {job.id: job for job in jobs}
    rows = [by_id[job_id] if job_id else None for job_id in grid.jobs]
    digests: list[dict[str, Any]] = [json.loads(row.digest) if row and row.digest else {} for row in rows]
    figures = _figures([digest.get("summary", {}) for digest in digests], model, system)
    units = {name: unit for name, unit in figures.pop("units").items() if name in figures and name not in grid.axes}
    varied = zip(*product(*(axis.values[system] for axis in grid.axes.values())), strict=True)

    cases: dict[str, list[Any]] = dict(zip(grid.axes, map(list, varied), strict=True))
    cases |= {"job": grid.jobs, "status": [row.status if row else "failed" for row in rows]}
    cases |= {name: column for name, column in figures.items() if name not in cases}
    cases["warnings"] = [", ".join(_by_code(digest)) for digest in digests]
    cases["error"] = [row.error if row else grid.refusals[index] for index, row in enumerate(rows)]
    return SweepResult(
        summary=_summary(cases),
        varied=list(grid.axes),
        cases=cases,
        warnings=_warnings(cases, digests),
        not_assessed=list({part: None for digest in digests for part in digest.get("not_assessed", ())}),
        units={path: axis.unit[system] for path, axis in grid.axes.items() if axis.unit} | units,
    )


def _figures(summaries: list[dict[str, Any]], model: type[Result], system: UnitSystem) -> dict[str, Any]:
    """The numbers of the summaries as columns, with `units`."""
    numbers = (name for summary in summaries for name, value in summary.items() if isinstance(value, int | float))
    columns = {name: [summary.get(name) for summary in summaries] for name in dict.fromkeys((*_ALWAYS, *numbers))}
    return in_system(columns | {"units": units_of(model, "metric")}, model, system)


def _by_code(digest: dict[str, Any]) -> dict[str, str]:
    return {warning["code"]: warning["message"] for warning in digest.get("warnings", ())}


def _summary(cases: dict[str, list[Any]]) -> SweepSummary:
    counts = Counter(cases["status"])
    damaged = [row for row, damage in enumerate(cases["max_damage"]) if damage is not None]
    worst = max(damaged, key=cases["max_damage"].__getitem__, default=None)
    return SweepSummary(
        cases=len(cases["job"]),
        succeeded=counts["succeeded"],
        failed=counts["failed"],
        cancelled=counts["cancelled"],
        max_damage=None if worst is None else cases["max_damage"][worst],
        life_hours=min((hours for hours in cases["life_hours"] if hours is not None), default=None),
        worst_job=None if worst is None else cases["job"][worst],
    )


def _warnings(cases: dict[str, list[Any]], digests: list[dict[str, Any]]) -> list[Caution]:
    """A missing case may be the worst, so it is a warning too."""
    found: defaultdict[str, list[tuple[int, str]]] = defaultdict(list)
    for row, (status, error, digest) in enumerate(zip(cases["status"], cases["error"], digests, strict=True)):
        if status != "succeeded":
            found[f"{status}_cases"].append(
                (row, f"It has no result, and the summary leaves it out: {error or status}")
            )
        for code, message in _by_code(digest).items():
            found[code].append((row, message))
    return [
        Caution(
            code=code, message=f"In {len(rows):,} of {len(digests):,} cases, first in row {rows[0][0]}. {rows[0][1]}"
        )
        for code, rows in found.items()
    ]
