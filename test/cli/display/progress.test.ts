import { expect, onTestFinished, test, vi } from "vitest";
import { createProgress } from "../../../src/cli/display/progress.js";

/** What is written for updates at the given times, and for the `clear` after them. */
function drawn(updates, columns = 80) {
  vi.stubEnv("TERM", "xterm");
  onTestFinished(() => vi.unstubAllEnvs());
  const written = [];
  let now = 0;
  const progress = createProgress({ columns, write: (text) => written.push(text) }, () => now);
  for (const [time, done, total] of updates) {
    now = time;
    progress.update(done, total);
  }
  progress.clear();
  return written.map((text) => text.replace("\r", "").replace("\x1b[K", ""));
}

test("a run of under a second shows nothing", () => {
  expect(drawn([[999, 5, 10]])).toEqual([]);
});

test("a file shows its share, rate and time left, at most ten times a second", () => {
  expect(
    drawn([
      [2000, 50e6, 200e6],
      [2050, 60e6, 200e6],
    ]),
  ).toEqual(["██████░░░░░░░░░░░░░░░░░░  25% of 200 MB  25 MB/s  6 s left", ""]);
});

test("a pipe shows what has been read", () => {
  expect(drawn([[75_000, 1.5e9, undefined]])[0]).toBe("1.5 GB read  20 MB/s  1 min 15 s");
});

test("the line never wraps", () => {
  expect(drawn([[2000, 50e6, 200e6]], 20)[0]).toBe(" 25% of 200 MB  25 ");
});
