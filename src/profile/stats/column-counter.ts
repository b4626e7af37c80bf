import { isComplex } from "../../types/data-type.js";
import { trimSpaces } from "../../types/untyped/null-tokens.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { Cell, Json, Typed, type Untyped } from "../../types/untyped/untyped.js";
import { ARRAYS, MISFITS, OBJECTS, TEXTS } from "../assembly/figures.js";
import { disguises } from "../disguises.js";
import type { TokenCount } from "./block-stats.js";
import { createFigures, type Figures, measure } from "./measure.js";
import type { ColumnRules, ProfileRules } from "./rules.js";

/** Counts the cells of one column in one block. */
export class ColumnCounter {
  readonly figures: Figures = createFigures();
  private readonly named: Partial<Record<TokenCount["kind"], Map<string, number>>> = {};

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
    else measure(figures, text, count, rules.notation);
  }

  tokenCounts(column: number): TokenCount[] {
    return (["null", "candidate"] as const).flatMap((kind) =>
      Array.from(this.named[kind] ?? [], ([text, count]) => ({ column, kind, text, count })),
    );
  }

  /** Whether `--null TEXT` would make the value null. If not, there is no use in suspecting it. */
  private tokenReaches(value: Untyped, text: string): boolean {
    if (value instanceof Json && value.source[0] !== '"') return value.source === text;
    if (!this.rules.strictNulls || !(value instanceof Cell)) return true;
    return text !== "" && trimSpaces(value.spelling) === text;
  }

  private note(kind: TokenCount["kind"], text: string, count: number): void {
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
