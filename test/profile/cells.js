import fc from "fast-check";

const digits = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(..."0123456789"), minLength, maxLength });
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));
const oneOf = (...texts) => fc.constantFrom(...texts);
const sign = oneOf("", "", "", "-");
const whole = (max) => fc.nat({ max }).map(String);
const date = joined(
  oneOf("2024", "1900", "2023", "0001"),
  oneOf("-01", "-02", "-12"),
  oneOf("-01", "-15", "-28"),
);
const time = joined(
  oneOf("T", " "),
  oneOf("00:00", "23:59:59", "12:30:01.123456", "01:02:03Z", "01:02:03.5+05:30"),
);

/** Cells that all have one type. */
export const CLEAN = [
  whole(99_999),
  joined(sign, fc.bigInt({ min: 0n, max: 10n ** 20n }).map(String)),
  oneOf(
    "2147483647",
    "2147483648",
    "-2147483648",
    "-2147483649",
    "9223372036854775807",
    "9223372036854775808",
  ),
  joined(whole(99_999), oneOf("."), digits(2, 2)),
  joined(sign, whole(999), oneOf("."), digits(1, 24)),
  joined(sign, whole(9), oneOf("", ".5"), oneOf("e", "E-", "e+"), whole(40)),
  date,
  joined(date, time),
  oneOf("true", "FALSE", "True"),
];

export const DISGUISED = oneOf(
  "",
  "",
  " ",
  "NA",
  " NA ",
  '"NA"',
  '""',
  "N/A",
  "-999",
  "-9.99",
  "99",
  "-1",
  ".",
  "0000-00-00",
  "None",
);

/** Cells that are nearly of some type. */
export const AWKWARD = [
  digits(1, 9),
  joined(oneOf("", "-", "+"), digits(0, 9), oneOf(".", ","), digits(0, 9)),
  joined(
    oneOf("2024", "0000", "202x", "2023"),
    oneOf("-02", "-13", "-00", "/01"),
    oneOf("-29", "-30", "-00", "-1"),
  ),
  joined(date, oneOf("T24:00", "T12:60", " 12:00:60", "T12:00:00.", "T12:00Z", "T12:00:00+15:00", "T1", "x")),
  fc.string({ unit: oneOf(..."019.,-+eE NAa/:é日"), maxLength: 6 }),
  oneOf("US", "Bo", "x", "?", "823-195-1246", "Farah", "left at the door", "1e999", "12345678901234567x"),
  oneOf('"12"', '" 1.5 "', '"a""b"', '""""', '"a|b"', '"x\ny"', '"2024-01-15"', '"-"', " 7", "7 "),
];

/** Rows in which each column mostly keeps to one kind of cell. */
export const tables = (kinds, strays) =>
  fc.array(fc.constantFrom(...kinds), { minLength: 2, maxLength: 5 }).chain((columns) =>
    fc.array(fc.tuple(...columns.map((kind) => fc.oneof({ arbitrary: kind, weight: 6 }, strays))), {
      minLength: 1,
      maxLength: 110,
      size: "max",
    }),
  );

export const csvOf = (rows, lineEnd = "\n") =>
  [rows[0].map((_, column) => `c${column}`), ...rows].map((row) => row.join("|") + lineEnd).join("");
