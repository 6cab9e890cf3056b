// The CPU time of each frame, from a trace. Unlike a frame's length, it holds on a busy machine.

/** @import { Page } from "@playwright/test" */

/**
 * @param {Page} page
 * @param {() => Promise<unknown>} act
 * @returns {Promise<number[]>} In ms, over all of the browser's threads: script, layout, painting
 *   and compositing.
 */
export async function cpuOfFrames(page, act) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ["toplevel", "blink.user_timing"] });
  const loop = await page.evaluateHandle(() => {
    const loop = { isOver: false };
    const note = () => performance.mark("frame") && !loop.isOver && requestAnimationFrame(note);
    requestAnimationFrame(note);
    return loop;
  });
  await act();
  await loop.evaluate((loop) => (loop.isOver = true));
  const { traceEvents } = JSON.parse(await browser.stopTracing());

  const events = traceEvents.toSorted((one, other) => one.ts - other.ts || other.dur - one.dur);
  const marks = events.filter(({ name }) => name === "frame").map(({ ts }) => ts);
  const compositors = events
    .filter(({ name, args }) => name === "thread_name" && args.name.includes("Compositor"))
    .map(({ pid, tid }) => `${pid} ${tid}`);
  /** @type {Map<string, number>[]} For each frame, the time of each thread. */
  const frames = marks.slice(1).map(() => new Map());
  /** @type {Map<string, number>} Where each thread's last task ended. Those within it are skipped. */
  const ends = new Map();
  for (const { pid, tid, ts, dur, tdur } of events) {
    const thread = `${pid} ${tid}`;
    if (!tdur || ts < ends.get(thread)) continue;
    ends.set(thread, ts + dur);
    const frame = frames[marks.findLastIndex((mark) => mark <= ts + dur)];
    const [before, ms] = [frame?.get(thread) ?? 0, tdur / 1000];
    // While the page waits for a core, a compositor draws frames of its own, a task each.
    frame?.set(thread, compositors.includes(thread) ? Math.max(before, ms) : before + ms);
  }
  return frames.map((frame) => [...frame.values()].reduce((sum, ms) => sum + ms, 0));
}
