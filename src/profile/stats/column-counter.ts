import { isComplex } from "../../types/data-type.js";
import { trimSpaces } from "../../types/untyped/null-tokens.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { Cell, Json, Typed, type Untyped } from "../../types/untyped/untyped.js";
import { ARRAYS, MISFITS, OBJECTS, TEXTS } from "../assembly/figures.js";
import { disguises } from "../disguises.js";
import type { TokenCount } from "./block-stats.js";
import { createFigures, type Figures, isTextKind, measure } from "./measure.js";
import { NonNumbers } from "./non-numbers.js";
import type { ColumnRules, ProfileRules } from "./rules.js";

/** Counts the cells of one column in one block. */
export class ColumnCounter {
  readonly figures: Figures = createFigures();
  private readonly named: Partial<Record<"null" | "candidate", Map<string, number>>> = {};
  private readonly nonNumbers = new NonNumbers();

  constructor(
    private readonly rules: ProfileRules,
    private readonly own: ColumnRules,
  ) {}

  /** Counts nulls that were written as `written`, which is null for JSON's own. */
  addNull(written: Untyped, count: number): void {
    const text = written === null ? "null" : looseTextOf(written, this.rules.settings);
    this.note("null", text === "" ? '""' : trimSpaces(text) || "spaces", count);
  }

  addValue(value: Untyped, count: number): void {
    const { figures, rules } = this;
    if (this.own.fits?.(value) === false) figures[MISFITS] += count;
    const kind = opaqueKind(value);
    if (kind !== undefined) return void (figures[kind] += count);
    const text = trimSpaces(looseTextOf(value, rules.settings));
    if (disguises().has(text) && this.tokenReaches(value, text)) this.note("candidate", text, count);
    else if (isTextKind(measure(figures, text, count, rules.notation)) && !this.hasManyTexts)
      this.nonNumbers.add(text, this.tokenReaches(value, text) ? count : 0);
  }

  get hasManyTexts(): boolean {
    return this.nonNumbers.counts === undefined;
  }

  tokenCounts(column: number): TokenCount[] {
    const named = { ...this.named, nonNumber: this.nonNumbers.counts };
    const counts = (["null", "candidate", "nonNumber"] as const).flatMap((kind) =>
      Array.from(named[kind] ?? [], ([text, count]) => ({ column, kind, text, count })),
    );
    return this.hasManyTexts ? [...counts, { column, kind: "manyTexts", text: "", count: 0 }] : counts;
  }

  /** Whether `--null TEXT` would make the value null. If not, there is no use in suspecting it. */
  private tokenReaches(value: Untyped, text: string): boolean {
    if (value instanceof Json && value.source[0] !== '"') return value.source === text;
    if (!this.rules.strictNulls || !(value instanceof Cell)) return true;
    return text !== "" && trimSpaces(value.spelling) === text;
  }

  private note(kind: "null" | "candidate", text: string, count: number): void {
    const counts = (this.named[kind] ??= new Map());
    counts.set(text, (counts.get(text) ?? 0) + count);
  }
}

/** The kind of a value whose text would say nothing more. */
function opaqueKind(value: Untyped): number | undefined {
  if (value instanceof Json)
    return value.source[0] === "[" ? ARRAYS : value.source[0] === "{" ? OBJECTS : undefined;
  return value instanceof Typed && (isComplex(value.type) || value.type.kind === "binary")
    ? TEXTS
    : undefined;
}
