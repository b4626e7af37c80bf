// Programs that lean on every intrinsic, and cells at the edges of what each one takes.
import fc from "fast-check";

const words = (text) => text.trim().split(/\s+/);
const oneOf = (text) => fc.constantFrom(...words(text));
const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`), { size: "max" });

const numeral = fc.oneof(
  fc.tuple(fc.constantFrom("", "", "-"), digits(4), digits(3)).map(([s, a, b]) => `${s}${Number(a)}.${b}`),
  fc.tuple(fc.constantFrom("", "-"), digits(10), digits(9)).map(([s, a, b]) => `${s}${Number(a)}.${b}`),
  fc.integer({ min: -20, max: 130 }).map(String),
  digits(19),
  oneOf(`0 -0 0.0 -0.00 007 7 7.0 .5 5. +5 1e2 1E-2 2.5 -2.5 0.005 1.005 2.675 99.995 127 128 -128 32768 2147483647
    -2147483648 2147483648 9007199254740991 9007199254740993 999999999999999999 0.00000001 9999999.5 1,5 NaN - 1-2`),
);
const moment = fc.oneof(
  fc
    .tuple(
      fc.date({ min: new Date("1600-01-01"), max: new Date("2400-01-01"), noInvalidDate: true }),
      fc.constantFrom(10, 10, 16, 19, 21, 23, 24),
      fc.constantFrom("T", " "),
    )
    .map(([date, length, between]) => date.toISOString().slice(0, length).replace("T", between)),
  oneOf(`2024-02-29 2023-02-29 1900-02-29 2000-02-29 0000-01-01 0000-02-29 9999-12-31 2024-13-01 2024-04-31 2024-1-5
    2024-01-05x 2024-01-05T 1969-12-31T23:59:59.999999 2024-01-05T24:00:00 2024-01-05T09:30:00.1234567 2024-01-05T09:30:00.
    2024-03-31T02:30:00 2024-10-27T02:30:00 2024-01-05T09:30:00+01:00
    2024-01-05T09:30:00.5-05:30 2024-01-05T09:30+01:00 2024-01-05T09:30Z 2024-01-05T09:30:00+18:30 2024-01-05T09:30:00+0100
    2024-10-27T00:30:00Z 2024-10-27T01:30:00Z 1970-01-01T00:00:00Z 1970-01-01T01:00:00 2024-01-05Z 20240105 120240105 05/01/2024 5/1/2024 31/02/2024
    005/1/2024 05/01/24 05/01/2024_09:30 05/01/2024_9:61`).map((text) => text.replace("_", " ")),
);
const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...'ab aAZz@[`{-,;%_"\\/\n\r\té😀ß'), maxLength: 7 }),
  fc.string({ unit: fc.constantFrom(..."aZ éÉжЖΣσıİÿµǅ€中ⓐẞꙁ"), maxLength: 4 }),
  fc.string({ unit: fc.constantFrom(..."ab -"), minLength: 14, maxLength: 40 }),
  fc.constantFrom("true", "false", "TRUE", "e", "[1,2]", " 5 ", "ab ".repeat(1500)),
);

/** A value's text or null, and a number that decides how it is spelled. */
const cell = (...usual) =>
  fc.tuple(
    fc.oneof(...usual.map((arbitrary) => ({ weight: 12, arbitrary })), numeral, moment, text, {
      weight: 2,
      arbitrary: fc.constant(null),
    }),
    fc.nat(39),
  );

export const COLUMNS = ["n", "m", "s", "t", "d", "e"];
export const rows = fc.array(
  fc.tuple(...[numeral, numeral, text, text, moment, moment].map((usual) => cell(usual))),
  {
    minLength: 30,
    maxLength: 40,
  },
);

/** Stands for a byte that is not UTF-8. */
const STRAY = "\x01";
const bytesOf = (lines, damaged) =>
  Buffer.from(`${lines.join("\n")}\n`).map((byte) => (byte === 1 && damaged ? 0xe9 : byte));

export function csvOf(table, { delimiter = ",", quote = '"', escape = quote }, damaged) {
  const spell = ([value, way]) => {
    if (value === null) return "";
    const whole = way === 39 ? value + STRAY : value;
    const bare = way % 4 > 0 && !whole.trimStart().startsWith(quote) && !/[\n\r]/.test(whole);
    if (bare && !whole.includes(delimiter[0])) return whole;
    return (
      quote +
      whole.replace(/[^]/g, (mark) => (mark === quote || mark === escape ? escape + mark : mark)) +
      quote
    );
  };
  return bytesOf([COLUMNS.join(delimiter), ...table.map((row) => row.map(spell).join(delimiter))], damaged);
}

export function jsonOf(table, _, damaged) {
  const spell = ([value, way]) => {
    if (
      way % 4 > 0 &&
      /^(-?(0|[1-9]\d*)(\.\d+)?(e-?\d)?|true|false|\[1,2\])$/i.test(value) &&
      value !== "TRUE"
    )
      return value;
    const source = JSON.stringify(value);
    if (way === 39 && damaged) return source.replace(/"$/, `${STRAY}"`);
    if (way === 38) return source.replace(/"$/, '\\ud800"');
    return way > 33 ? source.replace("a", "\\u0061").replace(/(?<!\\)\//, "\\/") : source;
  };
  const member = (value, index) =>
    value[0] === null && value[1] % 2 ? [] : `"${COLUMNS[index]}":${spell(value)}`;
  return bytesOf(
    table.map((row) => `{${row.flatMap(member)}}`),
    damaged,
  );
}

// Each form names its parts: N is a number, I a small int, S a string, D a date, T a timestamp, B a condition and
// X anything. The first line of each kind has no parts.
const GRAMMAR = {
  N: `n | m | n | m | x | 0 | 7 | -3 | 2.50 | 0.001 | 1.5D | 100000000000L | 12345678901234567890.5
    (N + N) | (N - N) | (N * N) | (N / N) | (N % N) | (N div N) | try_add(N, N) | try_divide(N, N) | try_multiply(N, N)
    abs(N) | (- N) | (+ N) | round(N) | round(N, 2) | round(N, -1) | floor(N) | ceil(N) | floor(N, 1) | ceil(N, -2)
    int(N) | bigint(N) | tinyint(N) | double(N) | float(N) | cast(N as decimal(12,2)) | cast(N as decimal(5,0))
    cast(N as decimal(38,10)) | try_cast(X as int) | try_cast(S as double) | try_cast(S as decimal(9,3)) | bigint(T)
    greatest(N, N) | least(N, N, N) | coalesce(N, N) | nullif(N, N) | zeroifnull(N) | nanvl(N, N) | if(B, N, N) | I`,
  I: `0 | 1 | 2 | -1 | -2 | 5 | 20
    length(S) | year(D) | month(D) | day(D) | datediff(D, D) | try_cast(N as tinyint)`,
  S: String.raw`s | t | s | t | n | d | x | '' | ' ' | 'a' | 'ab' | '-' | 'é' | '7' | 'a,"b'
    upper(S) | lower(S) | trim(S) | ltrim(S) | rtrim(S) | trim('a -', S) | ltrim(S, S) | substring(S, I) | substr(S, I, I)
    left(S, I) | right(S, I) | lpad(S, I) | lpad(S, I, S) | rpad(S, I, S) | replace(S, S) | replace(S, S, S)
    split_part(S, S, I) | split_part(S, '-', I) | (S || S) | concat(S, X, S, S) | concat_ws(S, S, S) | concat_ws(' ', s, t, n, X)
    concat_ws(S, n..e, X, 'é', n..e) | concat(n, m, S, d, e, '', n, m, X, d, e, n, m)
    string(X) | string(N) | regexp_replace(S, 'a', 'é') | coalesce(S, S) | nullif(S, S) | if(B, S, S) | greatest(S, S)
    case S when 'e' then S when S then S when '' then S when '0' then S end
    date_format(T, 'yyyy-MM-dd HH:mm:ss.SSS') | date_format(D, 'd/M/yyyy H') | date_format(D, 'ddMMMyyyy') | date_format(T, 'MMMM d')`,
  D: `d | e | d | x | date'2024-01-05'
    to_date(D) | date(T) | try_cast(S as date) | to_date(D, 'dd/MM/yyyy') | to_date(D, 'd/M/yyyy') | to_date(D, 'yyyyMMdd')
    date_add(D, I) | date_sub(D, I) | coalesce(D, D) | greatest(D, D) | nullif(D, D) | if(B, D, D)`,
  T: `d | e | timestamp'2024-01-05 09:30:00'
    to_timestamp(D) | timestamp(T) | try_to_timestamp(string(D)) | cast(T as timestamp_ntz) | least(T, T) | coalesce(T, T)
    try_to_timestamp(D, 'dd/MM/yyyy H:mm') | try_to_timestamp(D, 'yyyy-MM-dd HH:mm:ss.SSS')`,
  B: `n is null | true
    (N = N) | (N < N) | (N >= N) | (N <=> N) | (S = S) | (S <> S) | (S <= S) | (S <=> S) | (D = D) | (D > D) | (T < T) | (X = X)
    (N in (N, N)) | (S in (S, 'a', 'true')) | (N between N and N) | (D between D and D) | startswith(S, S) | endswith(S, S)
    contains(S, S) | (S like 'a%') | (S like '%a_%b') | (S like '_') | (S ilike '%A%') | (S rlike 'a') | try_cast(S as boolean)
    (N in (7, 'a', 2.50, 0, 127, N, -128)) | (S in ('', 'a', 7, S, 'é', 'true', ' 5 ', 'e', null))
    (B and B) | (B or not B) | (s = B) | (X is null)`,
  X: `n | s | d
    N | N | S | S | D | T | B | coalesce(t, X)`,
};

const expressions = fc.letrec((tie) => {
  const form = (template) => {
    // Text between quotes has no parts.
    const pieces = template.split(/('[^']*'|\b[NISDTBX]\b)/);
    return fc
      .tuple(...pieces.map((piece) => (piece in GRAMMAR ? tie(piece) : fc.constant(piece))))
      .map((parts) => parts.join(""));
  };
  const kind = (lines) => {
    const [leaves, ...others] = lines.split("\n").map((line) => line.trim().split(" | "));
    const compound = { weight: 2, arbitrary: fc.oneof(...others.flat().map(form)) };
    return fc.oneof(
      { maxDepth: 3, depthSize: "medium", depthIdentifier: "expression" },
      fc.constantFrom(...leaves),
      compound,
    );
  };
  return Object.fromEntries(Object.entries(GRAMMAR).map(([name, lines]) => [name, kind(lines)]));
});

const value = fc.oneof(...[..."NNSSDTB"].map((kind) => expressions[kind]));
const statement = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.tuple(oneOf("x y y n s d"), value).map(([name, right]) => `${name} = ${right}`),
  },
  fc.tuple(oneOf("x n s d"), value).map(([name, right]) => `fill ${name} with ${right}`),
  expressions.B.map((condition) => `where ${condition}`),
  oneOf("forward backward mode").map((method) => `fill x ${method}`),
);

/** It starts by making `x`, so that later statements read what an earlier one computed. */
export const program = fc
  .tuple(value, fc.array(statement, { maxLength: 2 }))
  .map(([first, others]) => [`x = ${first.replace(/\bx\b/g, "m")}`, ...others].join("; "));

const seldom = (...values) =>
  fc
    .option(fc.constantFrom(...values), { nil: undefined, freq: 2 })
    .chain((value) => fc.constantFrom(value, undefined, undefined));

export const options = fc.record({
  noAnsi: fc.boolean(),
  strictNulls: seldom(true),
  decimalComma: seldom(true),
  timeZone: seldom("Europe/Paris"),
  dateFormat: seldom("dd/MM/yyyy", "yyyyMMdd", "yyyy-MM"),
  timestampFormat: seldom("dd/MM/yyyy H:mm"),
  schema: seldom(
    "n decimal(12,2), d date",
    "n int, s string",
    "m double, e timestamp",
    "n bigint, m decimal(20,3)",
  ),
});

export const dialect = fc.record({
  delimiter: seldom(";", "-", " ", ", "),
  quote: seldom("%"),
  escape: seldom("\\"),
});
