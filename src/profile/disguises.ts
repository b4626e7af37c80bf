/**
 * A spelling that may stand for a missing value, by the kind of column in which it is suspect:
 *
 * - `marker`: anywhere (`N/A`, `NULL`, `0000-00-00`)
 * - `initials`: except among two-letter codes, where `NA` is Namibia or North America
 * - `mark`: except among other punctuation, where `-` is the opposite of `+`
 * - `word`: only among numbers, dates and booleans, since `None` is a fair answer and `Null` a surname
 * - `number` and `date`: when far from the other values
 */
export type DisguiseKind = "marker" | "initials" | "mark" | "word" | "number" | "date";

const cases = (word: string): string[] => [word, word.toUpperCase(), word[0].toUpperCase() + word.slice(1)];

const withTimes = (date: string): string[] =>
  ["", " 00:00:00", "T00:00:00", "T00:00:00Z", "T00:00:00.000Z", " 23:59:59"].map((time) => date + time);

function sentinels(): string[] {
  const nines = Array.from({ length: 9 }, (_, index) => "9".repeat(index + 2));
  const wholes = [...nines, ...nines.map((digits) => `-${digits}`), "-9"];
  const round = [...wholes, "-1"].flatMap((whole) => ["0", "00", "000", "0000"].map((end) => [whole, end]));
  const ragged = [...wholes, "-0"].flatMap((whole) => ["9", "99", "999", "9999"].map((end) => [whole, end]));
  return [
    ...wholes,
    ...[...round, ...ragged].flatMap((parts) => [parts.join("."), parts.join(",")]),
    ...["-999.25", "-1", "-01", "-888", "-8888", "-777", "-7777"],
    ...["32767", "-32767", "-32768", "65535", "2147483647", "-2147483647", "-2147483648", "4294967295"],
  ];
}

function listDisguises(): Map<string, DisguiseKind> {
  const families: [DisguiseKind, string[]][] = [
    ["word", ["na", "nan", "nil", "none", "null", "missing", "unknown", "undefined", "blank"].flatMap(cases)],
    [
      "word",
      ["nd", "n.d.", "tbd", "unk", "empty", "not available", "not applicable", "no data"].flatMap(cases),
    ],
    ["marker", ["", "NULL", "null", "NaN", "nan", "NaT", "undefined", "\\N", "<NA>", "<nil>", "#NA"]],
    ["marker", ["n/a", "n.a.", "n.a", "#n/a", "(null)", "<null>", "[null]", "(blank)"].flatMap(cases)],
    ["marker", ["#NULL!", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?"]],
    ["marker", [...withTimes("0000-00-00"), "00/00/0000", "00.00.0000", "0000/00/00"]],
    ["initials", ["NA"]],
    ["mark", [".", "..", "...", "-", "--", "---", "?", "??", "???", "–", "—"]],
    ["number", sentinels()],
    ["date", ["0001-01-01", "1753-01-01", "1899-12-30", "1900-01-01", "1970-01-01"].flatMap(withTimes)],
    ["date", withTimes("9999-12-31")],
  ];
  return new Map(families.flatMap(([disguise, texts]) => texts.map((text) => [text, disguise] as const)));
}

let known: Map<string, DisguiseKind> | undefined;

/** The spellings that are counted by name in any column. Others are too, in a column that has few texts. */
export const disguises = (): ReadonlyMap<string, DisguiseKind> => (known ??= listDisguises());
