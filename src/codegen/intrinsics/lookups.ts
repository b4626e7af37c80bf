// `in` and `case` test one value against many constants in turn. The first test takes a fingerprint of the value,
// and each one then compares for real only if its constant has the same.
import type { Apply, Constant, Expr } from "../../functions/expr.js";
import { isExact } from "../../types/cast/coercion.js";
import { isUntyped } from "../../types/data-type.js";
import type { Decimal } from "../../types/decimal/decimal.js";
import { type Code, js } from "../code.js";
import { readCell } from "./casts.js";
import { compactNumber } from "./compact.js";
import type { Lookup, Site } from "./intrinsic.js";

const MIN_TESTS = 3;

function fingerprintOf(
  { type, value }: Constant,
  subject: Expr,
  site: Pick<Site, "spans" | "text">,
): number | undefined {
  if (type.kind === "string") {
    const handle = site.text(value as string);
    return handle && site.spans.kernel?.fingerprint(handle);
  }
  const isShort =
    isExact(type) && (typeof value === "number" || compactNumber(value as Decimal | bigint) !== undefined);
  return isShort && isUntyped(subject.type) ? Number(String(value)) : undefined;
}

/** The equalities among conditions that are evaluated in this order, where several have the same subject. */
export function lookupsAmong(
  conditions: readonly Expr[],
  site: Pick<Site, "spans" | "text">,
): [Apply, Lookup][] {
  const groups = new Map<string, [Apply, Lookup][]>();
  for (const test of conditions) {
    if (test.kind !== "apply" || test.user || test.name !== "=") continue;
    const [subject, other] = test.args;
    if (subject.kind !== "slot" || other.kind !== "constant" || other.value === null) continue;
    const fingerprint = fingerprintOf(other, subject, site);
    if (fingerprint === undefined) continue;
    const key = `${subject.slot} ${other.type.kind === "string"}`;
    const group = groups.get(key) ?? [];
    const taken = group[0]?.[1].taken ?? new Float64Array(1);
    group.push([test, { taken, fingerprint, isFirst: group.length === 0 }]);
    groups.set(key, group);
  }
  return [...groups.values()].filter((group) => group.length >= MIN_TESTS).flat();
}

/** Gives 1 instead of the `order` of the subject and the constant, if their fingerprints differ. */
export function unlessDifferent(subject: Code, order: Code, site: Site): Code {
  const { lookup, kernel, call } = site;
  if (!lookup) return order;
  const taken = js`${site.refer(lookup.taken)}[0]`;
  const test = js`(${taken} < ${lookup.fingerprint} || ${taken} > ${lookup.fingerprint} ? 1 : ${order})`;
  if (!lookup.isFirst) return test;
  const [{ type: from }, { type }] = call.args;
  if (type.kind !== "string") return js`(${taken} = ${kernel.readDouble}(${subject}), ${test})`;
  const text = isUntyped(from) ? (readCell(subject, type, site) as Code) : subject;
  return js`(${taken} = ${kernel.fingerprint}(${text}), ${test})`;
}
