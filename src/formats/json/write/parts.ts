import type { PartList } from "../../../codegen/nested/part-list.js";
import { SPELLED } from "../../../kernel/assembly/layout.js";
import type { SpanMemory } from "../../../kernel/span-memory.js";
import type { Parts } from "../../../plan/logical/plan.js";
import type { Untyped } from "../../../types/untyped/untyped.js";
import { KEEP, REMOVE } from "../assembly/parts-layout.js";
import { LF, OPEN_OBJECT } from "../bytes.js";
import type { JsonConversion } from "../framing.js";
import type { JsonKernel } from "../kernel.js";
import { PartFinder } from "../part-finder.js";

/** Gives `general` itself for parts that the kernel cannot find. */
export function jsonParts(
  parts: Parts,
  general: PartList,
  spans: SpanMemory<JsonKernel>,
  { plan, readSpec }: Omit<JsonConversion, "writeSpec">,
): PartList {
  const finder = PartFinder.create(parts, spans, plan.settings);
  return finder ? new JsonParts(finder, general, spans, !plan.open && readSpec.framing !== "lines") : general;
}

/** The parts of a JSON record's value, each a handle to its bytes. */
class JsonParts implements PartList {
  private whole: Untyped;
  private key = "";
  private count = 0;
  private isGeneral = false;
  private isChanged = false;
  /** The new values that are left to the general list. */
  private readonly unspelled = new Map<number, Untyped>();

  constructor(
    private readonly finder: PartFinder,
    private readonly general: PartList,
    private readonly spans: SpanMemory<JsonKernel>,
    /** A table reads a value of several lines as one. The general list then decides which white space is left. */
    private readonly joinsLines: boolean,
  ) {}

  open(whole: Untyped, key: string): number {
    this.whole = whole;
    this.key = key;
    this.isChanged = this.isGeneral = false;
    if (whole === null || whole === undefined) return 0;
    const isSpelled = typeof whole === "number" && this.spans.kindOf(whole) === SPELLED;
    this.count = isSpelled && !this.isReadAsOneLine(whole) ? this.finder.open(whole, key) : -1;
    this.isGeneral = this.count < 0;
    return this.isGeneral ? this.general.open(whole, key) : this.count;
  }

  valueAt(part: number): Untyped {
    return this.isGeneral ? this.general.valueAt(part) : this.finder.handleAt(part);
  }

  nameAt(part: number): string {
    return (this.isGeneral ? this.general : this.finder).nameAt(part);
  }

  set(part: number, value: Untyped): void {
    if (this.isGeneral) return this.general.set(part, value);
    if (value === this.valueAt(part)) return;
    if (!this.isChanged && this.unspelled.size > 0) this.unspelled.clear();
    this.isChanged = true;
    const edit = typeof value === "number" ? value : this.finder.editOf(value);
    if (edit === undefined || (edit > 0 && this.joinsLines && this.isContainer(edit)))
      this.unspelled.set(part, value);
    else this.finder.edit(part, edit);
  }

  close(): Untyped {
    if (this.isGeneral) return this.general.close();
    if (!this.isChanged) return this.whole;
    return (this.unspelled.size === 0 && this.finder.splice(this.whole as number)) || this.closeGenerally();
  }

  private isReadAsOneLine(handle: number): boolean {
    const { bytes, words } = this.spans;
    return this.joinsLines && bytes.subarray(words[handle] + 1, words[handle + 1]).includes(LF);
  }

  /** The opening brace and bracket differ in one bit. */
  private isContainer(handle: number): boolean {
    const { bytes, words } = this.spans;
    return (bytes[words[handle] + 1] | 0x20) === OPEN_OBJECT;
  }

  /** Both lists have the same parts in the same order. */
  private closeGenerally(): Untyped {
    const { general, unspelled, finder } = this;
    general.open(this.whole, this.key);
    for (let part = 0; part < this.count; part++) {
      const edit = finder.editAt(part);
      if (unspelled.has(part)) general.set(part, unspelled.get(part));
      else if (edit === REMOVE) general.set(part, undefined);
      else if (edit !== KEEP) general.set(part, edit === finder.nullEdit ? null : edit);
    }
    return general.close();
  }
}
