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

/** `top / bottom` to 15 significant digits, without trailing zeros, and with at least `least` places. */
function quotient(top, bottom, least) {
  let places = 0;
  while (top !== 0n && (magnitude(top) * 10n ** BigInt(places)) / bottom < 10n ** 14n) places++;
  places = Math.max(places, least);
  let digits = (2n * magnitude(top) * 10n ** BigInt(places) + bottom) / (2n * bottom);
  for (; places > least && digits % 10n === 0n; places--) digits /= 10n;
  const text = String(digits).padStart(places + 1, "0");
  const unsigned = places === 0 ? text : `${text.slice(0, -places)}.${text.slice(-places)}`;
  return top < 0n && digits > 0n ? `-${unsigned}` : unsigned;
}

const largestScale = (cells) => Math.max(...cells.map(scaleOf));

const STATISTICS = {
  mean: (cells) =>
    quotient(
      cells.reduce((sum, cell) => sum + units(cell), 0n),
      BigInt(cells.length) * ONE,
      largestScale(cells),
    ),
  median(cells) {
    const sorted = cells.map(units).sort((a, b) => (a < b ? -1 : a > b ? 1 : 0));
    const [low, high] = [sorted[(cells.length - 1) >> 1], sorted[cells.length >> 1]];
    const computed = quotient(low + high, 2n * ONE, largestScale(cells));
    const spelledOtherwise = (cell) =>
      cell !== computed && low === high && units(cell) === low && scaleOf(cell) === largestScale(cells);
    return cells.find(spelledOtherwise) ?? computed;
  },
  mode(cells) {
    const counts = cells.map((cell) => cells.filter((other) => content(other) === content(cell)).length);
    return cells[counts.indexOf(Math.max(...counts))];
  },
};

function fromNeighbours({ method, limit = Infinity, maxgap = Infinity, within }, cells, positions, at) {
  const before = cells.findLastIndex((cell, index) => index < at && cell !== null);
  const found = cells.findIndex((cell, index) => index > at && cell !== null);
  const after = found < 0 ? cells.length : found;
  const near = (source) =>
    within === undefined || magnitude(positions[source] - positions[at]) <= units(within);
  if (after - before - 1 > maxgap) return null;
  if (method === "backward") return found >= 0 && after - at <= limit && near(after) ? cells[after] : null;
  if (before < 0 || at - before > limit || !near(before)) return null;
  if (method === "forward") return cells[before];
  if (found < 0 || !near(after)) return null;
  const scale = largestScale([cells[before], cells[after]]);
  const [gone, left] = [positions[at] - positions[before], positions[after] - positions[at]];
  if (gone + left === 0n) return quotient(units(cells[before]), ONE, scale);
  return quotient(units(cells[before]) * left + units(cells[after]) * gone, (gone + left) * ONE, scale);
}

function fill(statement, records, bad) {
  const { method, columns, glob, by, along } = statement;
  const numeric = ["linear", "mean", "median"].includes(method);
  const groups = new Map();
  for (const record of records) {
    if (glob && columns.every((column) => !(column in record))) continue;
    const key = JSON.stringify(by.map((column) => (record[column] == null ? null : content(record[column]))));
    const group = groups.get(key) ?? [];
    const isBad =
      (numeric && columns.some((column) => record[column] != null && !isNumber(record[column]))) ||
      (along && (record.x == null || (group.length > 0 && units(record.x) < units(group.at(-1).x))));
    if (isBad) bad.add(record.id);
    else groups.set(key, [...group, record]);
  }
  for (const group of groups.values()) {
    for (const column of columns) {
      const members = group.filter((record) => !glob || column in record);
      const cells = members.map((record) => record[column] ?? null);
      const values = cells.filter((cell) => cell !== null);
      const positions = members.map((record, index) => (along ? units(record.x) : BigInt(index)));
      members.forEach((record, at) => {
        if (cells[at] !== null || values.length === 0) return;
        const value = STATISTICS[method]?.(values) ?? fromNeighbours(statement, cells, positions, at);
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
  const textOf = ({ text, method, columns, glob, by, limit, maxgap, along, within }) =>
    text ??
    `fill ${glob ? "v*" : columns.join(", ")} ${method}${option("by", by.join(", "))}${option("limit", limit)}` +
      `${option("maxgap", maxgap)}${along ? " along x" : ""}${option("within", within)}`;
  return statements.map(textOf).join("; ");
}
