// A mock service fails in the ways that a real one, or a proxy before it, can.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Hinter, solve } from "sokod";
import { CORRIDOR, serve } from "./fixtures.js";

const json = (status, body, headers) => (response) =>
  response.writeHead(status, headers).end(JSON.stringify(body));
const text = (status, body) => (response) => response.writeHead(status).end(body);
const busy = (status, wait) => json(status, { code: "busy", status }, { "Retry-After": wait });
const hangUp = (response) => response.destroy();

/** Gives the answers in turn, and keeps the requests. */
async function mock(t, ...answers) {
  const requests = [];
  const url = await serve(t, (request, response) => {
    requests.push(request);
    request.resume().on("end", () => (answers.shift() ?? text(500, ""))(response));
  });
  return { url, requests };
}

test("a hint is asked again while the service is busy or out of reach", async (t) => {
  const failures = [
    hangUp,
    text(502, "<html>"),
    busy(503, "0"),
    busy(429, new Date(0).toUTCString()),
  ];
  const { url, requests } = await mock(t, ...failures, json(200, { verdict: "solved" }));
  assert.equal((await new Hinter({ url: `${url}/sokod` }).hint(CORRIDOR)).verdict, "solved");
  assert.deepEqual(
    requests.map((request) => request.url),
    Array(5).fill("/sokod/v1/hint"),
  );
});

test("retries end", async (t) => {
  for (const [answers, code, tries] of [
    [Array(9).fill(busy(503, "0")), "busy", 3],
    [[busy(429, "3600")], "busy", 1],
    [Array(9).fill(hangUp), "unreachable", 3],
    [[json(422, { code: "no_player" })], "no_player", 1],
    [[text(200, "<html>")], "bad_answer", 1],
    [[text(404, "<html>")], "bad_answer", 1],
  ]) {
    const { url, requests } = await mock(t, ...answers);
    await assert.rejects(new Hinter({ url, retries: 2 }).hint(CORRIDOR), { code });
    assert.equal(requests.length, tries, code);
  }
});

test("Retry-After is obeyed until an abort", async (t) => {
  const stop = new AbortController();
  const { url, requests } = await mock(t, (response) => {
    busy(503, "60")(response);
    setTimeout(() => stop.abort(), 600);
  });
  const hint = new Hinter({ url }).hint(CORRIDOR, { signal: stop.signal });
  await assert.rejects(hint, { name: "AbortError" });
  assert.equal(requests.length, 1);
});

test("a job is submitted once, and followed across a cut", async (t) => {
  const { url, requests } = await mock(
    t,
    hangUp,
    json(202, { id: "7" }),
    text(200, ': ping\n\nevent: progress\ndata: {"nodes":5}\n\nevent: done\ndata: {"sta'),
    text(200, 'id: done\r\nevent: done\r\ndata: {"status":"solved"}\r\n\r\n'),
  );
  const seen = [];
  const job = await solve(CORRIDOR, { url, onProgress: (progress) => seen.push(progress) });
  assert.deepEqual([job, seen], [{ status: "solved" }, [{ nodes: 5 }]]);
  const [first, second] = requests.map((request) => request.headers["idempotency-key"]);
  assert.ok(first);
  assert.equal(first, second);
  assert.equal(requests[3].url, "/v1/jobs/7/events");
});
