import { textAt } from "../../../codegen/intrinsics/compact.js";
import type { PartList } from "../../../codegen/nested/part-list.js";
import { CONSTANT } from "../../../fills/batch/cells.js";
import { SPELLED, TEXT } from "../../../kernel/assembly/layout.js";
import type { SpanMemory } from "../../../kernel/span-memory.js";
import type { Parts } from "../../../plan/logical/plan.js";
import { isUntyped } from "../../../types/data-type.js";
import type { Settings } from "../../../types/settings.js";
import { jsonOf } from "../../../types/untyped/text.js";
import { Json, type Untyped } from "../../../types/untyped/untyped.js";
import { PartFinder } from "../../json/part-finder.js";
import type { CsvKernel } from "./scanning/window.js";

/** Gives `general` itself for parts that the kernel cannot find. */
export function partsOfJsonCells(
  parts: Parts,
  general: PartList,
  spans: SpanMemory<CsvKernel>,
  settings: Settings,
): PartList {
  const finder = isUntyped(parts.type) && PartFinder.create(parts, spans, settings);
  if (!finder) return general;
  spans.readsText = true;
  return new JsonCellParts(finder, general, spans, settings, parts.lenientFrom > 0);
}

/** The parts of the JSON that a cell holds. They are not spelled as cells are, so none is given as a handle. */
class JsonCellParts implements PartList {
  private readonly kernel: CsvKernel;
  private whole: Untyped;
  private key = "";
  /** The handle to the cell's text; 0 while the general list is in use. */
  private json = 0;
  /** The part that was given last. */
  private given: Untyped;
  /** Each part that was set, and then its value. */
  private readonly changes: Untyped[] = [];
  private changesEnd = 0;
  private isSpelled = true;
  /** The edit for each constant's handle. */
  private readonly constantEdits = new Map<number, number | undefined>();

  constructor(
    private readonly finder: PartFinder,
    private readonly general: PartList,
    private readonly spans: SpanMemory<CsvKernel>,
    private readonly settings: Settings,
    /** Whether a computed string is looked into, as a cell is. */
    private readonly opensStrings: boolean,
  ) {
    this.kernel = spans.kernel as CsvKernel;
  }

  open(whole: Untyped, key: string): number {
    this.whole = whole;
    this.key = key;
    this.changesEnd = 0;
    this.isSpelled = true;
    const kind = typeof whole === "number" && this.spans.kindOf(whole);
    const opens = kind === SPELLED || (kind === TEXT && this.opensStrings);
    this.json = opens ? this.kernel.jsonInCell(whole as number) : 0;
    const count = this.json ? this.finder.open(this.json, key) : -1;
    if (count >= 0) return count;
    this.json = 0;
    return this.general.open(whole, key);
  }

  valueAt(part: number): Untyped {
    if (!this.json) return this.general.valueAt(part);
    const handle = this.finder.handleAt(part);
    return (this.given = handle && new Json(textAt(this.spans, handle)));
  }

  nameAt(part: number): string {
    return (this.json ? this.finder : this.general).nameAt(part);
  }

  set(part: number, value: Untyped): void {
    if (!this.json) return this.general.set(part, value);
    if (value === this.given) return;
    this.changes[this.changesEnd++] = part;
    this.changes[this.changesEnd++] = value;
    const edit = this.editOf(value);
    if (edit === undefined) this.isSpelled = false;
    else this.finder.edit(part, edit);
  }

  close(): Untyped {
    const { json, kernel, general, changes } = this;
    if (!json) return general.close();
    if (this.changesEnd === 0) return this.whole;
    const edited = this.isSpelled ? this.finder.splice(json) : 0;
    if (kernel.compareText(edited, json) === 0) return this.whole;
    const cell = kernel.writeText(edited);
    if (cell) return cell;
    // Both lists have the same parts in the same order.
    general.open(this.whole, this.key);
    for (let at = 0; at < this.changesEnd; at += 2) general.set(changes[at] as number, changes[at + 1]);
    return general.close();
  }

  private editOf(held: Untyped): number | undefined {
    const { spans, constantEdits } = this;
    if (typeof held !== "number" || spans.kindOf(held) !== CONSTANT)
      return this.finder.editOf(spans.load(held));
    if (!constantEdits.has(held)) {
      const source = jsonOf(spans.load(held), this.settings);
      constantEdits.set(held, spans.constant(source, Buffer.from(source), true));
    }
    return constantEdits.get(held);
  }
}
