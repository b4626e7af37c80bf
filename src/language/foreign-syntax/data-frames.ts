// The calls of pandas, Polars, PySpark, tidyr and zoo. One with an argument that we lack is not translated.
import { printName } from "../../core/names.js";
import { type Arguments, type ForeignValue, type MethodCall, readLine, untranslated } from "./call-chain.js";
import { byName, expressionOf, isTable, namesIn, type Receiver, receiverOf, textOf } from "./frame-values.js";
import { methodCalled } from "./spelling.js";

/** A statement in two parts: `fill` or `dropna` with its columns, and the rest. */
interface StatementParts {
  readonly verb: "fill" | "dropna";
  readonly columns?: readonly string[];
  readonly rule: string;
}

const grouped = (by: Receiver["by"]): string => (by ? ` by ${by.join(", ")}` : "");

function byMethod({ columns, by }: Receiver, word: string, limit?: ForeignValue): StatementParts[] {
  const rule = `${methodCalled(word) ?? untranslated()}${grouped(by)}${limit ? ` limit ${textOf(limit)}` : ""}`;
  return [{ verb: "fill", columns, rule }];
}

function withValue(subject: Receiver, value: ForeignValue): StatementParts[] {
  if (value.kind === "collection") {
    if (value.positional.length > 0) untranslated();
    return [...value.named].flatMap(([name, each]) =>
      withValue({ ...subject, columns: [printName(name)] }, each),
    );
  }
  const source = value.kind === "chain" ? receiverOf(value) : undefined;
  if (!source?.calls.length)
    return [{ verb: "fill", columns: subject.columns, rule: `with ${expressionOf(value)}` }];
  // As in `df.a.fillna(df.groupby("g").a.transform("median"))`.
  const [{ name, args }, ...others] = source.calls;
  const { func } = byName(args, name === "transform" ? ["func"] : []);
  const word = func ? textOf(func) : name;
  const isOwn = String(source.columns) === String(subject.columns);
  if (others.length > 0 || !isOwn || !/^(mean|median|mode)$/.test(word)) untranslated();
  return byMethod({ ...subject, by: source.by ?? subject.by }, word);
}

function fillNull(subject: Receiver, args: Arguments): StatementParts[] {
  const { value, subset, method, strategy, limit } = byName(
    args,
    ["value", "subset"],
    ["method", "strategy", "limit"],
  );
  const chosen = subset ? { ...subject, columns: namesIn([subset]) } : subject;
  const word = method ?? strategy;
  if (word === undefined) return value && !limit ? withValue(chosen, value) : untranslated();
  const constant = ["zero", "one"].indexOf(textOf(word));
  if (constant < 0) return byMethod(chosen, textOf(word), limit);
  return limit ? untranslated() : withValue(chosen, { kind: "number", text: String(constant) });
}

function dropNull(subject: Receiver, { positional, named }: Arguments): StatementParts[] {
  const isRule = (value: ForeignValue): boolean => value.kind === "string" && /^(any|all)$/.test(value.text);
  const { how, thresh, subset } = byName(
    { positional: positional.filter(isRule), named },
    ["how"],
    ["thresh", "subset"],
  );
  const listed = namesIn(subset ? [subset] : positional.filter((value) => !isRule(value)));
  const rule = thresh ? `thresh ${textOf(thresh)}` : how ? textOf(how) : "";
  return [{ verb: "dropna", columns: listed.length > 0 ? listed : subject.columns, rule }];
}

function stepsOf(subject: Receiver, { name, args: given }: Required<MethodCall>): StatementParts[] {
  // In R the table or the column is the first argument.
  const [first, ...rest] = given.positional;
  const isCalledOn =
    first?.kind === "chain" &&
    (isTable(first) ||
      (rest.length > 0 && /^(fillna|fill_null|replace_na|na\.fill)$/.test(name)) ||
      /^(na\.(locf|approx)|[fb]fill|interpolate)$/.test(name));
  const args = isCalledOn ? { ...given, positional: rest } : given;
  const on = isCalledOn && !isTable(first) ? { ...subject, columns: namesIn([first]) } : subject;
  if (/^(fillna|fill_null|replace_na|na\.fill)$/.test(name)) return fillNull(on, args);
  if (/^(dropna|drop_na|drop_nulls|na\.drop|na\.omit)$/.test(name)) return dropNull(on, args);
  if (/^([fb]fill|pad|backfill|(for|back)ward_fill|na\.(locf|approx)|interpolate)$/.test(name)) {
    const {
      limit,
      method,
      limit_area: area,
    } = byName(args, [], name === "interpolate" ? ["limit", "method", "limit_area"] : ["limit"]);
    if ((method && textOf(method) !== "linear") || (area && textOf(area) !== "inside")) untranslated();
    return byMethod(on, name.replace("na.", ""), limit);
  }
  if (name === "fill" && args.positional.length > 0) {
    const { direction } = byName({ ...args, positional: [] }, [], ["direction"]);
    const ways = (direction ? textOf(direction) : "down").split(/(?<=down|up)(?=.)/);
    return ways.flatMap((way) => byMethod({ ...on, columns: namesIn(args.positional) }, way));
  }
  return untranslated();
}

const printParts = ({ verb, columns, rule }: StatementParts): string =>
  [verb, columns?.join(", ") ?? (verb === "fill" ? "*" : ""), rule].filter(Boolean).join(" ");

/** The statements for a value, which is assigned to the `target` columns if there are any. */
function statementsOf(value: ForeignValue, target?: readonly string[], by?: Receiver["by"]): string[] {
  const own = receiverOf(value);
  const subject = { ...own, by: own.by ?? by };
  if (subject.calls.length === 0) untranslated();
  const [{ name, args }] = subject.calls;
  if (subject.calls.length === 1 && /^(with_columns|mutate)$/.test(name)) {
    // Those see the table as it was, while each of our statements sees the results of the one before.
    if (args.positional.length + args.named.size !== 1) untranslated();
    const [key, inner] = [...args.named].at(0) ?? [undefined, args.positional[0]];
    return statementsOf(inner, key === undefined ? undefined : [printName(key)], subject.by);
  }
  const steps = subject.calls.flatMap((call) => stepsOf(subject, call));
  if (target === undefined || steps.every(({ columns }) => String(columns) === String(target)))
    return steps.map(printParts);
  const [{ verb, columns, rule }] = steps;
  if (steps.length > 1 || verb !== "fill" || target.length > 1 || subject.by?.includes(target[0]))
    untranslated();
  if (columns === undefined) return [printParts({ verb, columns: target, rule })];
  if (columns.length > 1) untranslated();
  return rule.startsWith("with ")
    ? [`${target[0]} = coalesce(${columns[0]}, ${rule.slice("with ".length)})`]
    : [`${target[0]} = ${columns[0]}`, printParts({ verb, columns: target, rule })];
}

export function fromDataFrame(text: string): string {
  const { target, value } = readLine(text);
  // In `sales = sales.fillna(0)` the name could be a table's, but taking it for a column can do no harm.
  return statementsOf(value, target && receiverOf(target).columns).join("; ");
}
