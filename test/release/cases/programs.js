// Random programs. A statement is `{ text }`, with `operator` where a short-form operator says the same.
// `assigns`, `value`, `fills`, `fillWith` and `dropsAppended` tell the list of allowed differences what it writes.
import { identifier, literal, randomExpression, SCALAR_KINDS } from "./expressions.js";

const WITHIN = {
  number: [0, 1, 2.5, 8],
  date: ["1 day", "3 days", "1 week", "36 hours"],
  timestamp: ["90 seconds", "61 minutes", "2 hours", "2 days"],
};
const GLOBS = [
  { glob: "q*", kind: "number", matches: /^q/ },
  { glob: "q* except (q1)", kind: "number", matches: /^q[^1]/, needs: "q1" },
  { glob: "*_name", kind: "text", matches: /_name$/ },
  { glob: "*", matches: /./ },
  { glob: "* except (site, q*)", matches: /^(?!site$|q)/, needs: "site" },
];

const namesOf = (columns) => columns.map(({ name }) => name);
const list = (columns) => namesOf(columns).map(identifier).join(", ");
const isScalar = ({ kind }) => SCALAR_KINDS.includes(kind);

/** Some of the candidates, by name or by a glob. `argument` is how an operator takes them. */
function selection(random, columns, candidates, kind) {
  const globs = GLOBS.filter(
    (entry) =>
      (!kind || entry.kind === kind) &&
      candidates.some(({ name }) => entry.matches.test(name)) &&
      (!entry.needs || namesOf(columns).includes(entry.needs)),
  );
  if (globs.length > 0 && random.chance(0.3)) {
    const { glob, matches } = random.pick(globs);
    return { text: glob, argument: { glob }, chosen: columns.filter(({ name }) => matches.test(name)) };
  }
  const chosen = random.some(candidates, 1, 3);
  return chosen.length > 0 ? { text: list(chosen), argument: namesOf(chosen), chosen } : undefined;
}

function fillFromRecords(random, columns) {
  const method = random.weighted({ forward: 4, backward: 3, linear: 3, mean: 2, median: 2, mode: 2 });
  const keys = columns.filter(({ key, kind }) => key || (kind !== "number" && random.chance(0.05)));
  const by = random.chance(0.6) ? random.some(keys, 1, 3) : [];
  const options = by.length > 0 ? { by: namesOf(by) } : {};
  const clauses = by.length > 0 ? [`by ${list(by)}`] : [];
  if (["forward", "backward", "linear"].includes(method)) {
    const axis = random.chance(0.5) && random.pick(columns.filter((column) => column.axis));
    if (random.chance(0.3)) clauses.push(`limit ${(options.limit = random.int(1, 3))}`);
    if (random.chance(0.3)) clauses.push(`maxgap ${(options.maxgap = random.int(1, 4))}`);
    if (axis) clauses.push(`along ${(options.along = axis.name)}`);
    if (WITHIN[axis?.kind] && random.chance(0.55))
      clauses.push(`within ${(options.within = random.pick(WITHIN[axis.kind]))}`);
  }
  const kind = ["linear", "mean", "median"].includes(method) ? "number" : undefined;
  const candidates = columns.filter(
    (column) => !column.axis && !by.includes(column) && (!kind || column.kind === kind),
  );
  const target = selection(random, columns, candidates, kind);
  if (!target) return undefined;
  return {
    text: ["fill", target.text, method, ...random.shuffle(clauses)].join(" "),
    fills: namesOf(target.chosen),
    operator: [`fill${method[0].toUpperCase()}${method.slice(1)}`, target.argument, options],
  };
}

function fillWith(random, columns) {
  const { kind } = random.pick(columns.filter(isScalar)) ?? {};
  if (!kind) return undefined;
  const everything = random.chance(0.12);
  const candidates = columns.filter((column) => column.kind === kind);
  const target = everything ? { text: "*", chosen: columns } : selection(random, columns, candidates, kind);
  const value = everything
    ? random.pick(["0", "0", "'none'"])
    : random.chance(0.6)
      ? literal(random, kind)
      : randomExpression(random, columns, kind, random.int(0, 2));
  const fillWith = { columns: namesOf(target.chosen), value };
  if (everything && value !== "0") for (const column of columns) column.kind = "text";
  return {
    text: `fill ${target.text} with ${value}`,
    fillWith,
    operator: everything && value === "0" ? ["fillNull", 0] : undefined,
  };
}

function assignment(random, columns) {
  const replaced = random.chance(0.45) && random.pick(columns.filter((each) => isScalar(each) && !each.axis));
  const kind = replaced ? replaced.kind : random.weighted({ text: 4, number: 4, boolean: 1, date: 1 });
  const name = replaced ? replaced.name : `new${random.int(1, 999)}`;
  let value = randomExpression(random, columns, kind, random.pick([0, 1, 1, 2, 2, 3]));
  if (replaced && random.chance(0.4)) value = `coalesce(${identifier(name)}, ${value})`;
  if (!replaced) columns.push({ name, kind, appended: true, key: kind !== "number" && random.chance(0.4) });
  return {
    text: random.chance(0.9) ? `${identifier(name)} = ${value}` : `${value} AS ${identifier(name)}`,
    assigns: name,
    value,
    operator: ["withColumn", name, value],
  };
}

function nestedWrite(random, columns) {
  const string = () => randomExpression(random, columns, "text", random.int(0, 1));
  const has = (kind) => columns.some((column) => column.kind === kind);
  const forms = [
    `made = struct(${list(random.some(columns, 1, 2))})`,
    `made = array(${string()}, ${string()})`,
    `made = split(${string()}, '[- ]')`,
    ...(has("array") ? ["tags = array_compact(tags)"] : []),
    ...(has("object")
      ? [`fill buyer.city with ${string()}`, `buyer.city = ${string()}`, "fill buyer.age forward"]
      : []),
  ];
  const text = random.pick(forms);
  const [, assigns] = /^(\w+) = /.exec(text) ?? [];
  if (assigns === "made" && !namesOf(columns).includes("made"))
    columns.push({ name: "made", kind: "other", appended: true });
  return { text, assigns, fills: text.startsWith("fill buyer") ? ["buyer"] : undefined };
}

function dropna(random, columns) {
  const target = random.chance(0.85) ? selection(random, columns, columns) : { text: "", argument: "*" };
  const thresh = random.int(1, target.chosen?.length ?? columns.length);
  const [rule, options] = random.pick([
    target.text === "" || target.text === "*" ? ["all", { how: "all" }] : ["", {}],
    ["any", { how: "any" }],
    ["all", { how: "all" }],
    [`thresh ${thresh}`, { thresh }],
  ]);
  return {
    text: ["dropna", target.text, rule].filter(Boolean).join(" "),
    operator: ["dropNull", target.argument, options],
  };
}

function drop(random, columns) {
  const target = selection(random, columns, columns);
  if (target.chosen.length === columns.length) return undefined;
  for (const column of target.chosen) columns.splice(columns.indexOf(column), 1);
  return { text: `drop ${target.text}`, dropsAppended: target.chosen.some(({ appended }) => appended) };
}

/** A condition that most records meet, so that the statements after it still have work. */
function lenientCondition(random, columns) {
  const condition = () => randomExpression(random, columns, "boolean", random.int(1, 2));
  return random.oneOf(
    condition,
    () => `${condition()} OR ${condition()}`,
    () => `${condition()} IS NOT FALSE`,
  );
}

const STATEMENTS = {
  fillFromRecords,
  fillWith,
  assignment,
  nestedWrite,
  dropna,
  drop,
  where: (random, columns) => ({ text: `where ${lenientCondition(random, columns)}` }),
  check: (random, columns) => ({ text: `check ${lenientCondition(random, columns)}` }),
};

export function randomProgram(random, table, { skipping }) {
  const columns = table.columns.map((column) => ({ ...column }));
  // Programs without a fill from other records run in another way, so a good share must have none.
  const fills = random.pick([0, 10, 10, 30]);
  const weights = { fillWith: 4, assignment: 10, nestedWrite: 1, dropna: 2, drop: 2, where: 3 };
  const length = random.pick([0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 7]);
  const statements = [];
  while (statements.length < length) {
    const check = skipping ? 3 : Number(random.chance(0.2));
    const kind = random.weighted({ ...weights, fillFromRecords: fills, check });
    const statement = STATEMENTS[kind](random, columns);
    if (statement) statements.push(statement);
  }
  return statements;
}
