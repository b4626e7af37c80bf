import { expect, test } from "vitest";
import { csv, holed, hour, noise, pick, suggested, wave } from "./tables.js";

const N = 480;
const shuffle = (n) => (n * 277) % N;
const parts = (n) => [1, 2, 3].map((salt) => (noise(n, salt) * 900) | 0);
const uneven = (n) => n * 10 + Math.floor(noise(n) * 10);

test.each([
  [
    "interleaved series",
    "site,at,v",
    (n) => [`s${n % 4}`, hour(n >> 2), holed(n, wave(n % 4, n >> 2))],
    /^fill v linear by site along at round 1\b/,
  ],
  [
    "series one after another",
    "site,at,v",
    (n) => [`s${+(n >= 240)}`, hour(n % 240), holed(n, wave(0, n))],
    /^fill v linear by site along at round 1\b/,
  ],
  ["the newest first", "at,v", (n) => [hour(N - n), holed(n, wave(0, n))], /^fill v linear along at desc\b/],
  [
    "records in no order",
    "site,at,v",
    (n) => [`s${shuffle(n) % 4}`, hour(shuffle(n) >> 2), holed(n, wave(shuffle(n) % 4, shuffle(n) >> 2))],
    /^fill v linear by site along at unsorted\b/,
  ],
  ["uneven steps", "x,v", (n) => [uneven(n), holed(n, wave(0, uneven(n) / 30))], /^fill v linear along x\b/],
  [
    "levels by two keys",
    "a,b,v",
    (n) => [
      pick(n, 1, ["p", "q"]),
      pick(n, 2, ["r", "s"]),
      holed(n, (pick(n, 1, [0, 40]) + pick(n, 2, [0, 25]) + noise(n) * 20) | 0),
    ],
    /^fill v (median|mean) by (a, b|b, a) round 0$/,
  ],
  [
    "a determined column",
    "zip,v",
    (n) => [`z${(noise(n) * 20) | 0}`, holed(n, `town ${((noise(n) * 20) | 0) % 7}`)],
    /^fill v mode by zip$/,
  ],
  ["a repeated column", "billed,v", (n) => [`lane ${n}`, holed(n, `lane ${n}`)], /^fill v with billed$/],
  [
    "a multiple",
    "price,v",
    (n) => [(noise(n) * 1000).toFixed(0), holed(n, ((noise(n) * 1000).toFixed(0) / 5).toFixed(2))],
    /^fill v with round\(0\.2 \* price, 2\)$/,
  ],
  [
    "a sum",
    "a,b,c,v",
    (n) => [...parts(n), holed(n, parts(n)[0] + parts(n)[1] - parts(n)[2])],
    /^fill v with round\(([abc] [+-] |-c \+ ){2}[abc], 0\)$/,
  ],
  [
    "a count that a line would make negative",
    "x,v",
    (n) => [
      (noise(n) * 100).toFixed(2),
      holed(n, Math.round(Math.max(0, noise(n) * 100 - 8 + noise(n, 3) * 10))),
    ],
    /^fill v with if\(.* < 0, 0, /,
  ],
  [
    "large measurements that never repeat",
    "at,v",
    (n) => [hour(n), holed(n, Math.round(2e8 + n * n * 500 + noise(n) * 900))],
    /^fill v linear/,
  ],
  [
    "noise",
    "k,x,v",
    (n) => [pick(n, 1, ["p", "q", "r"]), (noise(n, 2) * 50) | 0, holed(n, (noise(n) * 100).toFixed(1))],
    /^fill v median round 1$/,
  ],
  [
    "noise in words",
    "k,v",
    (n) => [pick(n, 1, ["p", "q", "r"]), holed(n, pick(n, 3, ["low", "low", "mid", "high"]))],
    /^fill v mode$/,
  ],
])("%s", async (_, header, cellsOf, statement) => {
  const text = csv(header, N, cellsOf);
  const { of, changes } = await suggested(text);
  expect(of("v").statement).toMatch(statement);
  expect(of("v").filled).toBe(1);
  expect(changes).toHaveLength(text.match(/,$/gm).length);
});

test("the error is that of the recipe, since gaps are hidden as long as the real ones", async () => {
  const isLost = (n) => (n >> 1) % 150 >= 138 && n < 2900;
  const truth = (n) => wave(n % 2, n >> 1);
  const { of, changes } = await suggested(
    csv("site,v", 3000, (n) => [`s${n % 2}`, isLost(n) ? "" : truth(n)]),
  );
  const error =
    changes.reduce((sum, { line, after }) => sum + Math.abs(after - truth(line - 2)), 0) / changes.length;
  expect(error).toBeGreaterThan(1);
  expect(of("v").error / error).toBeCloseTo(1, 0);
});

test("a column that is missing beside the nulls gets no credit for them", async () => {
  const value = (n) => (noise(n) * 100).toFixed(1);
  const { of } = await suggested(
    csv("copy,v", N, (n) => [noise(n, 5) < 0.7 ? holed(n, value(n)) : value(n), holed(n, value(n))]),
  );
  expect(of("v").statement).toMatch(/^fill v with copy; fill v \w+/);
  expect(of("v").error / of("v").baseline).toBeGreaterThan(0.5);
});

test("a column is filled before the key that it reads", async () => {
  const key = (n) => pick(n, 1, ["p", "q", "r"]);
  const { recipe } = await suggested(
    csv("k,v", N, (n) => [
      noise(n, 4) < 0.05 ? "" : key(n),
      holed(n, key(n).charCodeAt(0) * 50 + ((noise(n) * 9) | 0)),
    ]),
  );
  expect(recipe).toMatch(/^fill v \w+ by k[^]*^fill k /m);
});

test("--by and --along are used as given", async () => {
  const text = csv("site,kind,t,v", N, (n) => [
    `s${n % 4}`,
    `k${n % 2}`,
    n >> 2,
    holed(n, wave(n % 2, n >> 2)),
  ]);
  expect((await suggested(text, { by: "SITE", along: "t" })).of("v").statement).toMatch(
    /^fill v linear by site along t\b/,
  );
  await expect(suggested(text, { by: ["sight"] })).rejects.toMatchObject({ code: "UNRESOLVED_COLUMN" });
  await expect(suggested(text, { along: "kind" })).rejects.toThrow(/not all numbers/);
  await expect(suggested(text, { along: "v" })).rejects.toThrow(/An axis needs a value in every record/);
});

test.each([
  ["identifiers", (n) => [n % 3, holed(n, `u${n}@example.org`)], /identifiers/],
  ["serial numbers", (n) => [n % 3, holed(n, 1000 + n)], /identifiers/],
  ["long codes", (n) => [n % 3, holed(n, Math.round(1e9 + noise(n) * 8e9))], /identifiers/],
  [
    "decimal commas",
    (n) => [n % 3, holed(n, `"${(noise(n) * 90).toFixed(1).replace(".", ",")}"`)],
    /--decimal-comma/,
  ],
  ["free text", (n) => [n % 3, holed(n, `it was left at door ${(noise(n) * 60) | 0}`)], /free text/],
  ["dates", (n) => [n % 3, holed(n, hour(noise(n) * 5000).slice(0, 10))], /dates/],
  ["marks", (n) => [n % 3, noise(n) < 0.5 ? "x" : ""], /only one value/],
  [
    "structural nulls",
    (n) => (noise(n) < 0.3 ? ["open", ""] : ["closed", n % 17]),
    /structural.* k = "open"/,
  ],
  ["few values", (n) => [n % 3, n < 12 ? n : ""], /too little data/],
  ["no values", (n) => [n % 3, ""], /no value/],
])("%s are left alone", async (_, cellsOf, note) => {
  const { of, changes } = await suggested(csv("k,v", N, cellsOf));
  expect(of("v")).toMatchObject({
    statement: null,
    error: null,
    filled: 0,
    note: expect.stringMatching(note),
  });
  expect(changes).toEqual([]);
});

test("structural nulls stay where the others are filled", async () => {
  const isOpen = (n) => noise(n) < 0.1;
  const { changes } = await suggested(
    csv("k,v", N, (n) => (isOpen(n) ? ["open", ""] : ["closed", holed(n, n % 17)])),
  );
  const filled = changes.filter(({ column }) => column === "v").map(({ line }) => line - 2);
  expect(filled).toEqual([...Array(N).keys()].filter((n) => !isOpen(n) && holed(n, 1) === ""));
});

test("a stray text among numbers stops no recipe", async () => {
  const { of } = await suggested(csv("at,v", N, (n) => [hour(n), n === 400 ? "<5" : holed(n, wave(0, n))]));
  expect(of("v").statement).toMatch(/^fill v nearest/);
  expect(of("v").note).toMatch(/not numbers/);
});
