import type { FormatOptions } from "../../formats/format.js";
import type { Input } from "../../io/read/inputs.js";
import { type OpenedInput, openInput } from "./open.js";

const MAX_NOTES = 20;

/** Opens a job's inputs, some of them ahead of their turn, and sees that all are closed in the end. */
export class InputOpener {
  private readonly ahead = new Map<Input, Promise<OpenedInput>>();
  private readonly live = new Set<OpenedInput>();
  private readonly notes = new Set<string>();
  private closed = false;

  constructor(
    private readonly inputs: readonly Input[],
    private readonly options: FormatOptions,
    private readonly wanted: readonly string[],
    private readonly onNote?: (message: string) => void,
  ) {}

  /** Tells the user something, once however many passes there are. */
  readonly note = (message: string): void => {
    if (this.notes.has(message) || this.notes.size > MAX_NOTES) return;
    this.notes.add(message);
    this.onNote?.(this.notes.size > MAX_NOTES ? "Further notes on single inputs are left out." : message);
  };

  openAhead(input: Input): void {
    if (this.ahead.has(input)) return;
    const opening = this.open(input);
    // Its failure is reported when its turn comes.
    opening.catch(() => undefined);
    this.ahead.set(input, opening);
  }

  /** The input at its first record. */
  async take(input: Input): Promise<OpenedInput> {
    const opening = this.ahead.get(input) ?? this.open(input);
    this.ahead.delete(input);
    return opening;
  }

  /** Keeps an input of which no record was read for the next `take`. */
  putBack(opened: OpenedInput): void {
    this.ahead.set(opened.input, Promise.resolve(opened));
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.allSettled([
      ...[...this.live].map((opened) => opened.close()),
      ...this.inputs.map((input) => input.release()),
    ]);
    await Promise.allSettled(this.ahead.values());
  }

  private async open(input: Input): Promise<OpenedInput> {
    const { options, wanted, note } = this;
    const opened = await openInput(input, { options, wanted, note, isQuiet: this.onNote === undefined });
    if (this.closed) {
      await opened.close();
      throw new Error("The run has ended.");
    }
    this.live.add(opened);
    return { ...opened, close: () => opened.close().finally(() => this.live.delete(opened)) };
  }
}
