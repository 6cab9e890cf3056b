"""Calls the service at the URL given, through the client that openapi-python-client generated."""

import io
import sys

from sokod_client import Client, models
from sokod_client.api.collections import parse_levels, submit_batch
from sokod_client.api.jobs import get_job, get_solution, list_jobs, submit_job
from sokod_client.api.playing import analyze, hint, verify
from sokod_client.types import File

ROWS = ["######", "#@$ .#", "######"]
TEXT = "\n".join(ROWS)
client = Client(sys.argv[1], raise_on_unexpected_status=True, httpx_args={"trust_env": False})

body = models.SubmitJobJsonBody(
    level=TEXT, objective=models.Objective.MOVES, limits=models.JobLimits(time_ms=50_000)
)
job = submit_job.sync(client=client, body=body, prefer="wait=50")
assert (job.status, job.solution.lurd) == (models.Status.SOLVED, "RR"), job
assert get_job.sync(job.id, client=client) == job
assert job in list_jobs.sync(client=client).jobs
assert "RR" in get_solution.sync(job.id, client=client)

body = models.HintJsonBody(
    level=[[1, 1, 1, 1, 1, 1], [1, 4, 3, 0, 2, 1], [1, 1, 1, 1, 1, 1]],
    legend=models.HintJsonBodyLegendType1.from_dict(
        {"wall": 1, "floor": [0, 7], "goal": "2", "box": 3, "player": 4}
    ),
    whole=True,
    time_ms=50_000,
)
assert hint.sync(client=client, body=body).remaining.lurd == "RR"

lost = hint.sync(client=client, body=models.HintJsonBody(level="#####\n#$@.#\n#####"))
assert lost.deadlock.kind == models.DeadlockKind.DEAD_SQUARE, lost

checked = verify.sync(client=client, body=models.VerifyJsonBody(level=ROWS, moves="RRR"))
assert checked.error.move == 3, checked

analysis = analyze.sync(client=client, body=models.AnalyzeJsonBody(level=ROWS, trace=True))
assert analysis.dead_squares == [models.Square(row=1, col=1)], analysis

refused = parse_levels.sync(client=client, body=models.ParseLevelsJsonBody(level=""))
assert refused.code == "no_board", refused

file = File(io.BytesIO(f"{TEXT}\n\n{TEXT}".encode()), "two.xsb")
batch = submit_batch.sync(client=client, body=models.SubmitBatchFilesBody(file), prefer="wait=50")
assert batch.counts.solved == 2, batch
