"""A run's account, kept up batch by batch. A batch costs the same however old the run is."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from pydantic_core import from_json, to_json

from models.arrays import Floats
from models.results import Caution
from models.runs import Alert, RunRequest, RunResult
from models.units import LENGTH
from solvers.dogleg.history import SectionHistory
from solvers.dogleg.plan import work_of
from solvers.dogleg.solver import Well
from solvers.mechanics.duty import Duty, Extent
from solvers.mechanics.samples import count_unusual, gap_cautions, holds, unusual_cautions, weight_cautions
from solvers.progress import Progress

_FAR_BEYOND = 300.0  # m


@dataclass(frozen=True)
class Account:
    extent: Extent = field(default_factory=Extent)
    histories: Sequence[SectionHistory] = ()
    counts: Sequence[float] = (0, 0, 0, 0)  # samples, those with no weight on bit, gaps, and the gaps' seconds
    unusual: Sequence[int] = (0, 0, 0)  # as `count_unusual` gives them
    latest: float | None = None  # the newest sample's time
    announced: Sequence[str] = ()  # the alerts that a callback has told of

    def dumped(self) -> str:
        histories = [history.dumped() for history in self.histories]
        return to_json(vars(self) | {"extent": self.extent._asdict(), "histories": histories}).decode()

    @classmethod
    def loaded(cls, text: str) -> Self:
        stored = from_json(text)
        histories = [*map(SectionHistory.loaded, stored["histories"])]
        return cls(**stored | {"extent": Extent(**stored["extent"]), "histories": histories})

    @property
    def damage(self) -> Floats:
        return np.concatenate([history.damage for history in self.histories])

    def changed(self, request: RunRequest, before: Floats, after: Floats, max_work: float) -> "Account":
        """Samples have joined a stretch of the log. A late one shortens another's hold, so it is weighed anew."""
        (old_seconds, old_gaps), (new_seconds, new_gaps) = (holds(one, request.max_gap) for one in (before, after))
        samples, seconds = np.vstack([after, before]), np.append(new_seconds, -old_seconds)
        extent = self.extent.plus(Extent.of_samples(samples, seconds))
        duty = Duty.of_samples(samples, seconds, with_torque=bool(request.criterion))
        work_of(request, duty, extent.depth)._replace(field="samples", remedy="start another run").check(max_work)
        histories = Well(request, extent.depth).follow(duty, Progress())
        for history, earlier in zip(histories, self.histories, strict=False):
            history.include(earlier)
        counts = np.add(self.counts, _counts(after, new_gaps) - _counts(before, old_gaps))
        unusual = np.add(self.unusual, count_unusual(*after.T[2:4])) - count_unusual(*before.T[2:4])
        latest = max([*after[-1:, 0].tolist(), *([] if self.latest is None else [self.latest])], default=None)
        return Account(extent, histories, counts.tolist(), unusual.tolist(), latest)

    def result(self, request: RunRequest, priors: Sequence[float | None]) -> RunResult:
        samples, unweighted, gaps, gap_seconds = self.counts
        warnings = gap_cautions(int(gaps), gap_seconds) + weight_cautions(int(unweighted), int(samples))
        warnings += unusual_cautions(*self.unusual)
        alerts = []
        if (beyond := self.extent.depth - request.survey.measured_depth[-1]) > _FAR_BEYOND:
            message = (
                f"The bit is {LENGTH.show(beyond)} past the survey. Send a new one, or check for feet sent as metres."
            )
            alerts.append(Alert(code="far_beyond_survey", message=message))
            warnings.append(Caution(code="far_beyond_survey", message=message))
        described = Well(request, self.extent.depth).describe(self.histories, self.extent, priors, warnings)
        serials, total = described.profile.serial, described.profile.total_damage
        assert serials is not None and total is not None
        for row in np.argsort(-total, kind="stable")[: np.sum(total > (request.alert_damage or np.inf))].tolist():
            message = f"Joint {serials[row] or row + 1} has used {total[row]:.3g} of its life, past alert_damage."
            alerts.append(
                Alert(code="joint_damage", message=message, serial=serials[row], row=row, total_damage=total[row])
            )
        return RunResult(**dict(described), alerts=alerts)


def _counts(samples: Floats, gaps: Floats) -> Floats:
    return np.array([len(samples), np.isnan(samples[:, 3]).sum(), len(gaps), gaps.sum()])
