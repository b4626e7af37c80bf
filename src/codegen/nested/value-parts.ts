import type { NestedStep, Parts } from "../../plan/logical/plan.js";
import { isUntyped, sameType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { columnReader } from "../../types/untyped/declared.js";
import { Typed, type Untyped } from "../../types/untyped/untyped.js";
import { isExcepted, nameOfTrail, needsOnlyNulls, type PartList, type Trail } from "./part-list.js";
import { typedWalk } from "./typed-walk.js";
import { untypedWalk, type Walk, type Walking } from "./untyped-walk.js";

/** Lists the parts of any value with one walk, and puts their new values in with another. */
export class ValueParts implements PartList {
  private held: Untyped;
  private whole: Untyped;
  private isChanged = false;
  /** The parts, and then their new values. */
  private readonly values: Untyped[] = [];
  private readonly changed: boolean[] = [];
  private names: string[] | undefined;
  private readonly trail: Trail = [];
  private count = 0;
  private readonly list: Walk;
  private readonly name: Walk;
  private readonly replace: Walk;
  private readonly changesType: boolean;

  /** `load` gives the value of what a slot holds. */
  constructor(
    private readonly parts: Parts | NestedStep,
    settings: Settings,
    private readonly load: Walk = (held) => held,
  ) {
    const { trail, values, changed } = this;
    const { type } = parts;
    const resultType = "resultType" in parts ? parts.resultType : type;
    const onlyNulls = needsOnlyNulls(parts);
    const isListed = (part: Untyped): boolean =>
      !(onlyNulls && part != null) && (parts.except.length === 0 || !isExcepted(parts, trail));
    const walkOf = (visit: Walk, to = type): Walk => {
      const walking: Walking = {
        parts,
        settings,
        trail,
        visit: (part) => (isListed(part) ? visit(part) : part),
      };
      const untyped = untypedWalk(walking, 0);
      if (isUntyped(type)) return untyped;
      // A declared column holds its values as they came.
      const [read, typed] = [columnReader(type, settings), typedWalk(walking, 0, type, to)];
      const keepsType = sameType(type, to);
      return (whole) => {
        if (!(whole instanceof Typed)) return untyped(whole);
        const before = read(whole);
        const after = typed(before);
        return after === before && keepsType ? whole : new Typed(to, after);
      };
    };
    this.changesType = !sameType(type, resultType);
    this.list = walkOf((part) => {
      changed[this.count] = false;
      return (values[this.count++] = part);
    });
    this.name = walkOf((part) => {
      this.names?.push(nameOfTrail(trail));
      return part;
    });
    this.replace = walkOf((part) => (changed[this.count++] ? values[this.count - 1] : part), resultType);
  }

  open(held: Untyped, key: string): number {
    this.held = held;
    this.whole = this.load(held);
    this.trail[0] = this.parts.column ?? key;
    this.isChanged = false;
    this.names = undefined;
    this.count = 0;
    this.list(this.whole);
    return this.count;
  }

  valueAt(part: number): Untyped {
    return this.values[part];
  }

  nameAt(part: number): string {
    if (!this.names) {
      this.names = [];
      this.name(this.whole);
    }
    return this.names[part];
  }

  set(part: number, value: Untyped): void {
    if (Object.is(value, this.values[part])) return;
    this.values[part] = this.load(value);
    this.isChanged = this.changed[part] = true;
  }

  close(): Untyped {
    if (!this.isChanged && !this.changesType) return this.held;
    this.count = 0;
    const result = this.replace(this.whole);
    return result === this.whole ? this.held : result;
  }
}
