"""Solving a job file, here or on a server. Both give the result as the API does."""

import json
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

import httpx

from models.base import Fault, Refusal
from models.datasets import DatasetReport
from models.dimension import UnitSystem
from models.results import in_system
from models.sources import Dataset, Sources
from service import solving
from service.built_in import BUILT_IN
from service.cli.job_file import FileReference, JobFile
from service.errors import JobFailed
from service.files.hints import Hints
from service.files.reader import DatasetType, read_dataset
from service.packing import pack
from service.reports import making
from service.reports.subject import Stored
from service.settings import VERSION
from solvers.progress import Progress
from solvers.registry import KINDS, parse

_POLL_SECONDS = 0.3
KeepReport = Callable[[bytes], None]


def here(job: JobFile, units: UnitSystem, progress: Progress, report: KeepReport | None = None) -> dict[str, Any]:
    files: dict[str, tuple[Dataset, DatasetReport]] = {}

    def read(dataset_type: DatasetType, content: bytes, reference: FileReference) -> str:
        hints = Hints.parse(reference.unit, reference.column, reference.decimal, reference.dates, reference.sheet)
        name = f"file {len(files)}"
        files[name] = read_dataset(dataset_type, content, hints)
        return name

    request = job.with_datasets(read)
    sources = Sources(BUILT_IN, {name: dataset for name, (dataset, _) in files.items()})
    try:
        result = solving.solve(request, sources, progress)
    except ArithmeticError as error:  # such as a contact that does not converge
        raise JobFailed(f"the solver failed: {error}") from None
    if report:
        origin = f"Solved by drillfatigue run on {datetime.now(UTC):%Y-%m-%d %H:%M} UTC"
        packed = {name: pack(*file) for name, file in files.items()}
        stored = Stored(request["kind"], parse(request, sources).stored(), result, VERSION, origin, packed)
        report(making.report(stored, units))
    return in_system(json.loads(result), KINDS[request["kind"]].result, units)


def on_server(
    job: JobFile,
    url: str,
    units: UnitSystem,
    progress: Progress,
    report: KeepReport | None = None,
    key: str | None = None,
) -> dict[str, Any]:
    key = (key or "").strip()
    if not (key.isascii() and key.isprintable()):  # httpx would put the key into its complaint
        raise Refusal.of("key", "it holds a character that no key has")
    try:
        base = httpx.URL(url if "://" in url else f"http://{url}")
        with httpx.Client(
            base_url=base,
            headers={"Authorization": f"Bearer {key}"} if key else None,
            timeout=180,
            # A proxy in the environment is for the outside world; it cannot reach this machine's loopback.
            trust_env=base.host not in ("127.0.0.1", "::1", "localhost"),
        ) as client:
            solved = _solve(client, job, units, progress)
            if report:
                page = client.get(f"/v1/jobs/{solved['id']}/report.html", params={"units": units})
                if not page.is_success:
                    _answer(page)
                report(page.content)
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise JobFailed(f"cannot reach a drillfatigue server at {url}: {error}") from None
    result: dict[str, Any] = solved["result"]
    return result


def _solve(client: httpx.Client, job: JobFile, units: UnitSystem, progress: Progress) -> dict[str, Any]:
    def upload(dataset_type: DatasetType, content: bytes, reference: FileReference) -> str:
        options = {"type": dataset_type, **reference.model_dump(exclude={"file"}, exclude_none=True)}
        return str(_answer(client.post("/v1/datasets", params=options, content=content))["id"])

    query: dict[str, Any] = {"wait": _POLL_SECONDS, "units": units}
    state = _answer(client.post("/v1/jobs", params=query, content=json.dumps(job.with_datasets(upload))))
    address = f"/v1/jobs/{state['id']}"
    try:
        while state["status"] in ("queued", "running"):
            progress.report(state["progress"])
            state = _answer(client.get(address, params=query))
    except KeyboardInterrupt:
        client.post(f"{address}/cancel")
        raise
    if state["status"] != "succeeded":
        raise JobFailed(
            f"job {state['id']} ended as {state['status']}" + (f": {state['error']}" if state["error"] else "")
        )
    return state


def _answer(response: httpx.Response) -> dict[str, Any]:
    with suppress(ValueError, KeyError, TypeError):
        document: dict[str, Any] = response.json()
        if response.is_success and "id" in document:
            return document
        if response.status_code == httpx.codes.UNPROCESSABLE_ENTITY:
            raise Refusal([Fault(**fault) for fault in document["errors"]])
        hint = " (give --key, or set DRILLFATIGUE_KEY)" * (response.status_code == httpx.codes.UNAUTHORIZED)
        raise JobFailed(f"the server answered {response.status_code}: {document['detail']}{hint}")
    raise JobFailed(f"{response.url} answered {response.status_code}, and not as a drillfatigue server does")
