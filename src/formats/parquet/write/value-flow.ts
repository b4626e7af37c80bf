// What a program can put in a column, as far as its plan tells.
import type { CompleteStep } from "../../../fills/complete/complete-step.js";
import { isMultiple, timeStepOf } from "../../../fills/complete/interval.js";
import type { FillColumn } from "../../../fills/fill-step.js";
import { fillMethod } from "../../../fills/registry.js";
import type { Expr } from "../../../functions/expr.js";
import type { Level, NestedStep, Plan } from "../../../plan/logical/plan.js";
import { type DataType, isUntyped, sameType, UNTYPED, type Value } from "../../../types/data-type.js";
import { toUntyped, type Untyped } from "../../../types/untyped/untyped.js";

/** The names of the fields that lead to a part of a value, in lower case. Undefined stands for the items of a list or map. */
export type FieldPath = readonly (string | undefined)[];

/** Where a value can come from. */
export type ValueOrigin =
  | { readonly kind: "input"; readonly input: number; readonly path: FieldPath }
  | { readonly kind: "constant"; readonly value: Untyped }
  /** A fill's mean or interpolation, which lies between other values of the column. */
  | { readonly kind: "between" }
  | { readonly kind: "computed" };

interface NestedWrite {
  readonly step: NestedStep;
  readonly paths: readonly FieldPath[];
}

function pathsOf(type: DataType | undefined, [level, ...deeper]: readonly Level[]): FieldPath[] {
  const under = (head: FieldPath, part?: DataType): FieldPath[] =>
    pathsOf(part, deeper).map((rest) => [...head, ...rest]);
  if (level === undefined) return [[]];
  if (type?.kind === "array") return under([undefined], type.element);
  if (type?.kind === "map") return under([undefined, "value"], type.value);
  if (type?.kind !== "struct" || level.kind !== "named") return [[]];
  const types = new Map(type.fields.map((field) => [field.name, field.type]));
  return level.names.flatMap((name) => under([name.toLowerCase()], types.get(name)));
}

const startsWith = (path: FieldPath, head: FieldPath): boolean =>
  head.length <= path.length && head.every((name, at) => name === path[at]);

export class ValueFlow {
  /** By slot. A column's own value counts even if it is always replaced. */
  private readonly inputs = new Map<number, number>();
  private readonly assigned = new Map<number, Expr[]>();
  /** Those that take values from outside the input: from saved fills, or from a lookup table. */
  private readonly supplied = new Set<number>();
  /** By the column's slot, and by the slot of the parts. */
  private readonly nested = new Map<number, NestedWrite[]>();
  private readonly wholes = new Map<number, NestedWrite>();
  private readonly averaged = new Set<number>();
  /** The axes that gain times which are finer than a millisecond. */
  private readonly refined = new Set<number>();

  constructor(plan: Plan) {
    plan.inputs.forEach(({ slot }, index) => this.inputs.set(slot, index));
    for (const step of plan.steps) {
      if (step.kind === "assign") this.assign(step.slot, step.value);
      if (step.kind === "fill" && (step.fitted || step.lookup))
        for (const { slot } of step.columns) this.supplied.add(slot);
      if (step.kind === "fill" && step.across) this.share(step.columns);
      if (step.kind === "complete") this.complete(step);
      if (step.kind === "nested") this.addNested(step);
      if (step.kind === "fill" && fillMethod(step.method).computes)
        for (const { slot } of step.columns) this.averaged.add(slot);
    }
  }

  /** Where that part of a slot's last value can come from. */
  originsOf(slot: number, path: FieldPath): ValueOrigin[] {
    const origins: ValueOrigin[] = [];
    const seen = new Set<string>();
    const bound = new Map<number, Expr>();
    const pending: [Expr | number, FieldPath][] = [[slot, path]];
    const visitSlot = (slot: number, path: FieldPath): void => {
      const key = JSON.stringify([slot, path]);
      if (seen.has(key)) return;
      seen.add(key);
      const input = this.inputs.get(slot);
      if (input !== undefined) origins.push({ kind: "input", input, path });
      if (this.supplied.has(slot)) origins.push({ kind: "computed" });
      if (this.averaged.has(slot)) origins.push({ kind: "between" });
      if (this.refined.has(slot)) origins.push({ kind: "computed" });
      for (const value of this.assigned.get(slot) ?? []) pending.push([value, path]);
      for (const { step, paths } of this.nested.get(slot) ?? []) {
        const own = paths.find((own) => startsWith(path, own));
        if (own && step.step.kind === "assign") pending.push([step.step.value, path.slice(own.length)]);
      }
      const whole = this.wholes.get(slot);
      for (const own of whole?.paths ?? []) pending.push([whole?.step.slot ?? slot, [...own, ...path]]);
    };
    for (const [node, path] of pending) {
      if (path.length > MAX_DEPTH) origins.push({ kind: "computed" });
      else if (typeof node === "number") visitSlot(node, path);
      else if (node.kind === "slot") pending.push([bound.get(node.slot) ?? node.slot, path]);
      else if (node.kind === "constant") origins.push(constantOrigin(node.value, node, path));
      else {
        if (node.kind === "let") for (const { slot, value } of node.bindings) bound.set(slot, value);
        const sources = sourcesOf(node, path);
        if (sources) pending.push(...sources);
        else origins.push({ kind: "computed" });
      }
    }
    return origins;
  }

  isAssigned(slot: number): boolean {
    return this.assigned.has(slot);
  }

  /** Any of these columns can get a value of any other. A ring says so, since origins are followed through. */
  private share(columns: readonly FillColumn[]): void {
    columns.forEach(({ slot }, at) => {
      const next = columns[(at + 1) % columns.length];
      this.assign(slot, { kind: "slot", slot: next.slot, type: UNTYPED, nullable: true });
    });
  }

  private complete({ along, every }: CompleteStep): void {
    const step = every.unit && timeStepOf(every);
    if (step?.unit === "microsecond" && !isMultiple(step.length, 1000)) this.refined.add(along.slot);
    if (!step) this.averaged.add(along.slot);
  }

  hasNestedWrites(slot: number): boolean {
    return this.nested.has(slot);
  }

  /** The steps that write just that part of a slot's value. */
  writesAt(slot: number, path: FieldPath): NestedStep[] {
    return (this.nested.get(slot) ?? []).flatMap(({ step, paths }) =>
      paths.some((own) => own.length === path.length && startsWith(path, own)) ? step : [],
    );
  }

  private addNested(step: NestedStep): void {
    const write = { step, paths: pathsOf(step.type, step.levels) };
    this.wholes.set(step.partSlot, write);
    if (!this.nested.get(step.slot)?.push(write)) this.nested.set(step.slot, [write]);
  }

  private assign(slot: number, value: Expr): void {
    if (!this.assigned.get(slot)?.push(value)) this.assigned.set(slot, [value]);
  }
}

/** Statements such as `a = a.next` would make a path grow for ever. */
const MAX_DEPTH = 32;

const constantOrigin = (value: Value, { type }: Expr, path: FieldPath): ValueOrigin =>
  value !== null && path.length > 0
    ? { kind: "computed" }
    : { kind: "constant", value: toUntyped(value, type) };

/** The parts of other expressions that this one hands on unchanged; undefined if it makes values of its own. */
function sourcesOf(expr: Expr, path: FieldPath): [Expr, FieldPath][] | undefined {
  const whole = (...sources: readonly Expr[]): [Expr, FieldPath][] => sources.map((source) => [source, path]);
  if (expr.kind === "let") return whole(expr.body);
  if (expr.kind === "coalesce") return whole(...expr.args);
  if (expr.kind === "case") return whole(...expr.branches.map(({ then }) => then), expr.otherwise);
  if (expr.kind !== "apply" || expr.user) return undefined;
  const [first, second, third] = expr.args;
  if (expr.name === "read") return whole(first);
  if (expr.name === "cast")
    return isUntyped(expr.type) || sameType(first.type, expr.type) ? whole(first) : undefined;
  if (first?.type.kind !== "struct" || second?.kind !== "constant") return undefined;
  const field = String(second.value).toLowerCase();
  if (expr.name === ".") return [[first, [field, ...path]]];
  if (expr.name !== "with_field") return undefined;
  return path[0] === field ? [...whole(first), [third, path.slice(1)]] : whole(first);
}
