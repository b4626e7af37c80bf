// What the fills mean, written the slow and obvious way: whole columns in memory, and fractions of bigints.
// A record is an object of CSV spellings, with null for a null and no key for an absent one.

const content = (cell) => cell.replace(/^"(.*)"$/, "$1");
const isNumber = (cell) => /^[+-]?\d+(\.\d+)?$/.test(content(cell).trim());
const scaleOf = (cell) => content(cell).trim().split(".")[1]?.length ?? 0;
const magnitude = (n) => (n < 0n ? -n : n);

const SCALE = 30;
const ONE = 10n ** BigInt(SCALE);

function units(cell) {
  const [whole, fraction = ""] = content(cell).trim().split(".");
  return BigInt(whole + fraction.padEnd(SCALE, "0"));
}

/** `top / bottom` to 15 significant digits, without trailing zeros, and with at least `scale` places; or to `round` places. */
function quotient(top, bottom, scale, round) {
  const least = round ?? scale;
  let places = 0;
  while (top !== 0n && (magnitude(top) * 10n ** BigInt(places)) / bottom < 10n ** 14n) places++;
  places = round ?? Math.max(places, least);
  let digits = (2n * magnitude(top) * 10n ** BigInt(places) + bottom) / (2n * bottom);
  for (; places > least && digits % 10n === 0n; places--) digits /= 10n;
  const text = String(digits).padStart(places + 1, "0");
  const unsigned = places === 0 ? text : `${text.slice(0, -places)}.${text.slice(-places)}`;
  return top < 0n && digits > 0n ? `-${unsigned}` : unsigned;
}

const largestScale = (cells) => Math.max(...cells.map(scaleOf));

const STATISTICS = {
  mean: (cells, round) =>
    quotient(
      cells.reduce((sum, cell) => sum + units(cell), 0n),
      BigInt(cells.length) * ONE,
      largestScale(cells),
      round,
    ),
  median(cells, round) {
    const sorted = cells.map(units).sort((a, b) => (a < b ? -1 : a > b ? 1 : 0));
    const [low, high] = [sorted[(cells.length - 1) >> 1], sorted[cells.length >> 1]];
    const computed = quotient(low + high, 2n * ONE, largestScale(cells), round);
    if (round !== undefined) return computed;
    const spelledOtherwise = (cell) =>
      cell !== computed && low === high && units(cell) === low && scaleOf(cell) === largestScale(cells);
    return cells.find(spelledOtherwise) ?? computed;
  },
  mode(cells) {
    const counts = cells.map((cell) => cells.filter((other) => content(other) === content(cell)).length);
    return cells[counts.indexOf(Math.max(...counts))];
  },
};

function fromNeighbours(
  { method, limit = Infinity, maxgap = Infinity, within, round },
  cells,
  positions,
  at,
) {
  const before = cells.findLastIndex((cell, index) => index < at && cell !== null);
  const found = cells.findIndex((cell, index) => index > at && cell !== null);
  const after = found < 0 ? cells.length : found;
  const near = (source) =>
    within === undefined || magnitude(positions[source] - positions[at]) <= units(within);
  if (after - before - 1 > maxgap) return null;
  const takesAfter =
    method === "nearest"
      ? found >= 0 && (before < 0 || positions[after] - positions[at] < positions[at] - positions[before])
      : method === "backward";
  if (takesAfter) return found >= 0 && after - at <= limit && near(after) ? cells[after] : null;
  if (before < 0 || at - before > limit || !near(before)) return null;
  if (method !== "linear") return cells[before];
  if (found < 0 || !near(after)) return null;
  const scale = largestScale([cells[before], cells[after]]);
  const [gone, left] = [positions[at] - positions[before], positions[after] - positions[at]];
  if (gone + left === 0n) return quotient(units(cells[before]), ONE, scale, round);
  return quotient(
    units(cells[before]) * left + units(cells[after]) * gone,
    (gone + left) * ONE,
    scale,
    round,
  );
}

function fill(statement, records, bad) {
  const { method, columns, glob, by, along, order, round } = statement;
  const positionOf = ({ x }) => (order === "desc" ? -units(x) : units(x));
  const numeric = ["linear", "mean", "median"].includes(method);
  const groups = new Map();
  for (const record of records) {
    if (glob && columns.every((column) => !(column in record))) continue;
    const key = JSON.stringify(by.map((column) => (record[column] == null ? null : content(record[column]))));
    const group = groups.get(key) ?? [];
    const isBad =
      (numeric && columns.some((column) => record[column] != null && !isNumber(record[column]))) ||
      (along &&
        (record.x == null ||
          (group.length > 0 && order !== "unsorted" && positionOf(record) < positionOf(group.at(-1)))));
    if (isBad) bad.add(record.id);
    else groups.set(key, [...group, record]);
  }
  for (const group of groups.values()) {
    if (order === "unsorted") group.sort((a, b) => Number(positionOf(a) - positionOf(b)));
    for (const column of columns) {
      const members = group.filter((record) => !glob || column in record);
      const cells = members.map((record) => record[column] ?? null);
      const values = cells.filter((cell) => cell !== null);
      const positions = members.map((record, index) => (along ? positionOf(record) : BigInt(index)));
      members.forEach((record, at) => {
        if (cells[at] !== null || values.length === 0) return;
        const value = STATISTICS[method]?.(values, round) ?? fromNeighbours(statement, cells, positions, at);
        if (value !== null) record[column] = value;
      });
    }
  }
  return records.filter((record) => !bad.has(record.id));
}

/** The records that come out of one partition, and the ids of the bad ones. */
export function model(statements, input) {
  let records = input.map((record) => ({ ...record }));
  const bad = new Set();
  for (const statement of statements) {
    records = statement.method ? fill(statement, records, bad) : statement.apply(records, bad);
  }
  return { records, bad: [...bad] };
}

export function programOf(statements) {
  const option = (word, value) => (value === undefined || value === "" ? "" : ` ${word} ${value}`);
  const textOf = ({ text, method, columns, glob, by, limit, maxgap, along, order, within, round }) =>
    text ??
    `fill ${glob ? "v*" : columns.join(", ")} ${method}${option("by", by.join(", "))}${option("limit", limit)}` +
      `${option("maxgap", maxgap)}${along ? ` along x ${order ?? ""}` : ""}${option("within", within)}${option("round", round)}`;
  return statements.map(textOf).join("; ");
}
