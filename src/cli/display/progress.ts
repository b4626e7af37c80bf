export interface Progress {
  /** `done` and `total` are bytes of input. A pipe has no total. */
  update(done: number, total: number | undefined): void;
  /** Names the step that the next updates belong to. */
  begin(step: string): void;
  /** Takes the line off the screen, before anything else is written there. */
  clear(): void;
}

interface Screen {
  readonly columns?: number;
  write(text: string): unknown;
}

const QUIET_MS = 1000;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;
const ERASE_REST = "\x1b[K";

/** One line that is redrawn in place, once the run has lasted a second. */
export function createProgress(
  screen: Screen = process.stderr,
  now: () => number = () => performance.now(),
): Progress {
  const started = now();
  let due = started + QUIET_MS;
  let drawn = false;
  let [step, stepStarted] = ["", started];
  function draw(text: (seconds: number, room: number) => string): void {
    const time = now();
    if (time < due || process.env.TERM === "dumb") return;
    due = time + REDRAW_MS;
    drawn = true;
    // A line that wrapped could not be drawn over.
    const room = (screen.columns || 80) - 1;
    screen.write(
      `\r${(step + text((time - stepStarted) / 1000, room - step.length)).slice(0, room)}${ERASE_REST}`,
    );
  }
  return {
    update: (done, total) => draw((seconds, room) => describe(done, total, seconds, room)),
    begin(name) {
      [step, stepStarted] = [`${name}  `, now()];
      due = Math.min(due, Math.max(stepStarted, started + QUIET_MS));
      draw(() => "");
    },
    clear() {
      if (drawn) screen.write(`\r${ERASE_REST}`);
      drawn = false;
    },
  };
}

function describe(done: number, total: number | undefined, seconds: number, room: number): string {
  const rate = `${size(done / seconds)}/s`;
  if (!total || done === 0) return `${size(done)} read  ${rate}  ${duration(seconds)}`;
  const share = Math.min(1, done / total);
  const left = `${duration(Math.ceil(seconds / share - seconds))} left`;
  const words = `${String(Math.floor(share * 100)).padStart(3)}% of ${size(total)}  ${rate}  ${left}`;
  if (words.length + BAR_WIDTH >= room) return words;
  return `${"█".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░")} ${words}`;
}

function size(bytes: number): string {
  const units = ["B", "kB", "MB", "GB", "TB"];
  let unit = 0;
  for (; bytes >= 999.5 && unit < units.length - 1; unit++) bytes /= 1000;
  return `${bytes.toFixed(unit > 0 && bytes < 9.95 ? 1 : 0)} ${units[unit]}`;
}

function duration(seconds: number): string {
  const whole = Math.floor(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}
