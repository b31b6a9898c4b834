"""A sweep of small jobs beside the bare queue, and two workers against one."""

import tempfile
import time
from pathlib import Path

import numpy as np
import uvloop

from benchmarks.timing import report, side_by_side
from service import postgres
from service.store import queue
from service.store.schema import migrate
from tests.jobs import WAVE, repeated
from tests.running import Service

CASES = 1000
SMALL = {"base": WAVE, "vary": {"damping_ratio": np.linspace(0.02, 0.04, CASES).tolist()}}
SOLVER_BOUND = {"base": repeated(20), "vary": {"friction": np.linspace(0.1, 0.3, 12).tolist()}}


def damages(service, sweep):
    cases = service.client.post("/v1/sweeps?wait=600", json=sweep, timeout=600).json()["result"]["cases"]
    assert set(cases["status"]) == {"succeeded"}
    return cases["max_damage"]


async def bare_queue(conninfo):
    """Seconds for procrastinate alone to take and finish as many turns that do nothing."""

    async def nothing(_turn):
        pass

    async with queue.consumer(conninfo, nothing).open_async() as app:
        started = time.perf_counter()
        await app.tasks["solve"].batch_defer_async(*[{}] * CASES)
        await app.run_worker_async(concurrency=2, wait=False, delete_jobs="always")
        return time.perf_counter() - started


def small_jobs(service, bare):
    [seconds] = side_by_side(lambda: damages(service, SMALL), rounds=3)
    name, detail = (
        f"a sweep of {CASES:,} wave jobs",
        f"{CASES / seconds:.0f} a second; the bare queue {CASES / bare:.0f}",
    )
    if seconds / bare <= 1.5:
        return report(f"{name}, beside the bare queue", detail, seconds / bare, at_most=1.5)
    return report(name, detail, CASES / seconds, at_least=150, unit=" a second")


def two_against_one(services):
    works = [lambda service=service: damages(service, SOLVER_BOUND) for service in services]
    assert works[0]() == works[1]()
    one, two = side_by_side(*works, rounds=7)
    return report("two workers against one", f"{two:.2f} s against {one:.2f} s", one / two, at_least=1.7, aim=1.9)


def run():
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        with postgres.embedded(Path(first)) as database:
            migrate(database.conninfo)
            bare = uvloop.run(bare_queue(database.conninfo))
        with Service("--data-dir", second, "--workers", 2) as two:
            yield small_jobs(two, bare)
            with Service("--data-dir", first, "--workers", 1) as one:
                yield two_against_one([one, two])
