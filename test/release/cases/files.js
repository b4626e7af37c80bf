// A table as the text of a file: `{ head, records, separator, tail }`, so that shrinking can remove records.

export const textOf = ({ head, records, separator = "", tail = "" }) => head + records.join(separator) + tail;

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;
const quote = (text) => `"${text.replaceAll('"', '""')}"`;

/** The tokens that are null in this column. */
const tokensOf = (options, name) => [...(options.null ?? []), ...(options.nullIn?.[name] ?? [])];

export function csvFile(random, { columns, rows }, options, { delimiter, dirty }) {
  const ends = random.pick([["\n"], ["\n"], ["\n"], ["\r\n"], ["\r\n"], ["\n", "\r\n"], ["\r"]]);
  const quotedShare = random.pick([0, 0, 0.2, 0.2, 1]);
  const untidy = random.chance(0.35);
  const between = random.chance(0.04) ? `${delimiter} ` : delimiter;
  const enclose = options.escape ? (text) => `"${text.replace(/["\\]/g, "\\$&")}"` : quote;
  const spell = (text) =>
    text.includes(delimiter) || /[\r\n]|^["#]/.test(text) || random.chance(quotedShare)
      ? enclose(text)
      : text;

  function cell({ name, kind }, text) {
    const odd = untidy && random.chance(0.15);
    if (text === null) {
      const token = random.pick(["", ...tokensOf(options, name)]);
      if (!odd || (options.strictNulls && kind !== "text")) return token;
      return random.pick([`"${token}"`, ` ${token} `, `" ${token}"`]);
    }
    if (kind === "number" && options.decimalComma) text = text.replace(".", ",");
    return spell(odd && kind === "number" ? ` ${text} ` : text);
  }

  function record(row) {
    const cells = columns.map((column) => cell(column, row[column.name]));
    if (untidy && random.chance(0.2)) while (cells.length > 1 && cells.at(-1) === "") cells.pop();
    else if (untidy && random.chance(0.03)) cells.push("");
    if (dirty && random.chance(0.05))
      random.oneOf(
        () => cells.push("too", "many"),
        () => (cells[random.int(0, cells.length - 1)] = '"closed"early'),
        () => (cells[cells.length - 1] = random.chance(0.3) ? '"never closed' : '"a" b'),
      );
    const lines = [cells.join(between)];
    if (untidy && random.chance(0.06)) lines.push("");
    if (options.comment && random.chance(0.12))
      lines.push(random.pick(["# note", '# an "open quote', "#", `# x${delimiter}=1+1`, "# é"]));
    return lines.map((line) => line + random.pick(ends));
  }

  const above = [
    ...(options.skip ? ["exported today"] : []),
    ...(options.comment && random.chance(0.3) ? ["# source: test"] : []),
  ];
  const header = columns.map(({ name }) => spell(name)).join(between);
  const head = (random.chance(0.05) ? "\ufeff" : "") + [...above, header, ""].join(ends[0]);
  const records = rows.flatMap(record);
  if (records.length > 0 && random.chance(0.15)) records.push(records.pop().replace(/\r?\n$|\r$/, ""));
  return { head, records };
}

export function jsonFile(random, { columns, rows }, options, { shape, dirty }) {
  const absentShare = random.pick([0, 0.3, 0.3, 1]);
  const escapedShare = random.pick([0, 0, 0.3]);
  const reordered = random.chance(0.15);
  const [open, colon, comma, close] =
    shape === "pretty"
      ? ["{\n  ", ": ", ",\n  ", "\n}"]
      : random.pick([
          ["{", ":", ",", "}"],
          ["{", ":", ",", "}"],
          ["{", ": ", ", ", "}"],
          ["{ ", " : ", " , ", " }"],
        ]);
  const escape = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const string = (text) =>
    random.chance(escapedShare)
      ? JSON.stringify(text).replace(/[^\0-\x7f]|(?<!\\)[aA1]/g, escape)
      : JSON.stringify(text);

  function value({ name, kind }, text) {
    if (text === null) {
      const token = random.pick([null, ...tokensOf(options, name)]);
      if (token === null) return kind === "text" && random.chance(0.1) ? '""' : "null";
      if (JSON_NUMBER.test(token) && random.chance(0.5)) return token;
      return string(kind === "text" && random.chance(0.1) ? ` ${token} ` : token);
    }
    if (kind === "number") return JSON_NUMBER.test(text) && random.chance(0.93) ? text : string(text);
    return kind !== "text" && /^(true|false|[[{])/.test(text) ? text : string(text);
  }

  function record(row) {
    if (dirty && shape === "lines" && random.chance(0.05))
      return random.pick(['{"n":NaN}', '{"n":1', "[1]", '{"n":01}', '{"a":"\\x"}', "{} x"]);
    const members = (reordered ? random.shuffle(columns) : columns)
      .filter(({ name }) => row[name] !== null || !random.chance(absentShare))
      .map((column) => string(column.name) + colon + value(column, row[column.name]));
    if (random.chance(0.03)) members.push(`"extra"${colon}{"n":[1,{"site":"}\\""}]}`);
    if (members.length > 0 && random.chance(0.01)) members.push(members[0]);
    return open + members.join(comma) + close;
  }

  const records = rows.map(record);
  const end = random.pick(["\n", "\n", "\r\n"]);
  if (shape === "array") return { head: "[", records, separator: random.pick([",", `,${end}`]), tail: "]\n" };
  const spaced = records.map((text) => (random.chance(0.03) ? text + end : text));
  return { head: "", records: spaced, separator: end, tail: random.chance(0.85) ? end : "" };
}

/** Plain CSV, which the release turns into a Parquet file of this schema. */
export function parquetFile({ columns, rows }, options, schema) {
  const line = (cells) => `${cells.join(",")}\n`;
  const cell = ({ name, kind }, text, index) => {
    const token = kind === "text" && index % 2 ? tokensOf(options, name)[0] : undefined;
    return (text ?? token) === undefined ? "" : quote(text ?? token);
  };
  return {
    head: line(columns.map(({ name }) => name)),
    records: rows.map((row, index) => line(columns.map((column) => cell(column, row[column.name], index)))),
    parquet: { schema, delimiter: "," },
  };
}

/** The table as JavaScript objects, with the kinds of value that drivers and parsers give. */
export function objectsOf(random, { columns, rows }, options) {
  const native = new Set(columns.filter(() => random.chance(0.7)));
  function value(column, text) {
    if (text === null) return random.pick([null, null, undefined, ...tokensOf(options, column.name)]);
    if (!native.has(column) || column.kind === "text") return text;
    if (/^\d{4}-\d\d-\d\d/.test(text))
      return new Date(text.length === 10 ? text : `${text.replace(" ", "T").replace(/Z|\+00:00/, "")}Z`);
    if (/^\d{16,}$/.test(text)) return BigInt(text);
    return JSON_NUMBER.test(text) || /^(true|false|[[{])/.test(text) ? JSON.parse(text) : text;
  }
  return rows.map((row) =>
    Object.fromEntries(
      columns
        .map((column) => [column.name, value(column, row[column.name])])
        .filter(([, value]) => value !== undefined || random.chance(0.3)),
    ),
  );
}
