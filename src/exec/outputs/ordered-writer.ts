import type { Outcome } from "../../formats/format.js";
import type { Part } from "../partitions/binder.js";
import type { Output } from "./output.js";
import type { RunState } from "../run-state.js";

/** Hands one input's blocks, in order, to its output and to the books. */
export class Delivery {
  /** The line on which the next block starts. */
  line: number;
  private begun = false;

  /** `turn` resolves when every earlier input is done. */
  constructor(
    private readonly run: RunState,
    private readonly part: Part,
    readonly output: Output,
    private readonly turn?: Promise<unknown>,
  ) {
    this.line = part.reader.firstLine;
    run.warnings.beginInput(part);
  }

  async begin(): Promise<void> {
    if (this.begun) return;
    this.begun = true;
    if (!this.run.binder.separate) await this.turn;
    await this.output.begin(this.part);
  }

  async deliver(outcome: Outcome): Promise<void> {
    await this.begin();
    await this.output.write(outcome.bytes);
    if (outcome.bad.length + outcome.changes.length > 0) await this.turn;
    await this.run.books.enter(this.part, outcome, this.line);
    this.run.warnings.addBlock(this.part, outcome);
    this.line += outcome.lines;
  }

  async end(): Promise<void> {
    const { binder } = this.run;
    await this.begin();
    await this.output.end(this.part);
    await this.turn;
    this.run.warnings.endInput(this.part);
    if (binder.separate) await this.run.complete(this.output);
  }
}
