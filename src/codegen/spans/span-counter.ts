import { textMargin } from "../../fills/batch/cell-text.js";
import { ChangeLog, IN_CELL, NO_TEXT } from "../../fills/batch/change-log.js";
import type { SpanMemory } from "../../kernel/span-memory.js";
import type { Plan } from "../../plan/logical/plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { ChangeCounter } from "../change-counter.js";

/** The counter of a loop whose values may be handles. It makes a string only where their bytes do not tell. */
export class SpanCounter extends ChangeCounter {
  /** It takes the place of `changes`. */
  log: ChangeLog;

  constructor(
    plan: Plan,
    private readonly spans: SpanMemory,
  ) {
    super(plan);
    // The parts of a nested value have no cells.
    this.log = new ChangeLog(plan.watch === "audit" || plan.steps.some(({ kind }) => kind === "nested"));
  }

  override same(before: Untyped, after: Untyped): boolean {
    if (typeof before !== "number") return super.same(before, after);
    const { bytes, words, syntax } = this.spans;
    const margin = textMargin(syntax, bytes, words[before] + 1, words[before + 1]);
    if (margin < 0) return super.same(before, after);
    const start = words[before] + 1 + margin;
    const length = words[before + 1] - margin - start;
    let at = 0;
    if (typeof after !== "number") {
      const text = this.text(after) as string;
      while (at < length && bytes[start + at] < 0x80 && bytes[start + at] === text.charCodeAt(at)) at++;
      return at === length ? at === text.length : bytes[start + at] >= 0x80 && this.text(before) === text;
    }
    const otherMargin = textMargin(syntax, bytes, words[after] + 1, words[after + 1]);
    if (otherMargin < 0) return super.same(before, after);
    const other = words[after] + 1 + otherMargin;
    if (words[after + 1] - otherMargin - other !== length) return false;
    while (at < length && bytes[start + at] === bytes[other + at]) at++;
    return at === length;
  }

  override record(statement: number, source: number, column: string, before: Untyped, after: Untyped): void {
    const value = this.log.keepsValues || after == null ? this.logged(after) : IN_CELL;
    this.log.add(this.index, statement, source, column, 0, this.logged(before), value);
  }

  protected override text(value: Untyped): string | null {
    return super.text(this.spans.load(value));
  }

  private logged(held: Untyped): number {
    if (held == null) return NO_TEXT;
    const { bytes, words, syntax } = this.spans;
    const place =
      typeof held === "number" ? this.log.span(syntax, bytes, words[held] + 1, words[held + 1]) : -1;
    return place < 0 ? this.log.text(this.text(held)) : place;
  }
}
