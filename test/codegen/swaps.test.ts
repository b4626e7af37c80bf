// A call that falls back gives the same output, so only these tests notice that it has become slow.
import { expect, test, vi } from "vitest";
import { Unit } from "../../src/codegen/code.js";
import { Rewriter } from "../../src/codegen/intrinsics/rewrite.js";
import { Window } from "../../src/formats/csv/read/scanning/window.js";
import { childrenOf } from "../../src/functions/expr.js";
import { lines, repairText } from "../support/command.js";

/** These work on JavaScript's own numbers and booleans. */
const CHEAP = ["not", "date_add", "date_sub", "datediff"];

const INPUTS = {
  csv: lines(
    "s,u,n,m,i,d,t,e",
    " New-York ,Zoë,12.50,-3,42,2024-02-29,2024-01-31T09:30:00.25,31/01/2024",
    ",,,,,,,",
  ),
  quoted: lines(
    "s,u,n,m,i,d,t,e",
    '"a, ""b""","Zoë","12.50","-3","42","2024-02-29","2024-01-31 09:30:00","31/01/2024"',
  ),
  jsonl: lines(
    String.raw`{"s":"a \"b\"\n","u":"Zoë","n":12.50,"m":"-3","i":42,"d":"2024-02-29","t":"2024-01-31T09:30:00Z","e":"31/01/2024","o":{"k":[1]},"a":[null,{"k":2}]}`,
    "{}",
  ),
};

/** The calls that stayed as planned, and those whose intrinsic gave up on a value. */
async function slowParts(program, form, options) {
  const slow = new Set();
  const fallbacks = new Map();
  const [{ rewrite }, { refer }] = [Rewriter.prototype, Unit.prototype];
  vi.spyOn(Rewriter.prototype, "rewrite").mockImplementation(function (expr) {
    const visit = (node) => {
      if (this.swaps.has(node.run)) fallbacks.set(node.run, node.name);
      else if (node.kind === "apply" && !CHEAP.includes(node.name)) slow.add(node.name);
      childrenOf(node).forEach(visit);
    };
    const result = rewrite.call(this, expr);
    visit(result);
    return result;
  });
  vi.spyOn(Unit.prototype, "refer").mockImplementation(function (value) {
    const noting = (...args) => slow.add(`${fallbacks.get(value)} gave up`) && value(...args);
    return refer.call(this, fallbacks.has(value) ? noting : value);
  });
  try {
    await repairText(program, INPUTS[form], { from: form === "jsonl" ? form : "csv", jobs: 1, ...options });
  } finally {
    vi.restoreAllMocks();
  }
  expect(fallbacks.size).toBeGreaterThan(0);
  return [...slow];
}

const PROGRAMS = [
  'x = coalesce(upper(trim(s)), "UNKNOWN"); y = coalesce(to_date(d), date"2030-01-01")',
  "x = lower(ltrim(rtrim('-', s))); y = length(u); z = left(u, 2) || right(s, 2) || substring(u, 2, 2)",
  "x = lpad(i, 5, '0'); y = rpad(u, 6); z = split_part(replace(s, '-', ' '), ' ', -1); w = concat_ws(', ', s, u, n, d)",
  "x = startswith(s, 'a') or endswith(u, 'ë') and contains(s, u); y = u like 'Z_%'; z = s ilike '%york%'",
  "x = nullif(s, 'n/a'); y = nullif(n, -999); z = s in ('a', 'b', 'c'); where n between m and 100 and s <> u or d is null",
  "x = case when d > date'2020-01-01' then 'new' when d < t then upper(s) else s end; y = n <=> m; z = nanvl(n, 0)",
  "x = n + m * 2 - n / m; y = round(abs(-n) % 7, 1); z = greatest(n, m, 0); w = floor(n) + ceil(n) div int(i)",
  "x = int(i) + 1; y = bigint(i) * 1000; z = round(cast(n as decimal(12,2)) * 1.2, 2); w = round(double(n), 1)",
  "x = string(int(i)) || '!'; y = double(cast(n as decimal(9,3))); z = int(substring(d, 1, 4)); w = least(int(i), 7)",
  "x = year(d) * 100 + month(d); y = date_add(d, day(d)); z = datediff(d, t); w = date_format(d, 'd/M/yyyy MMM')",
  "x = to_timestamp(t); y = date(x); z = to_date(e, 'dd/MM/yyyy'); w = bigint(x); v = x > timestamp'2024-01-01'",
  String.raw`x = s rlike r'\bY.+k\s*$'; y = regexp_replace(u, '[a-z]+', '<$0>'); z = regexp_extract(d, r'-(\d\d|x)-')`,
  "fill d with to_date(t); fill n with length(s); fill s with lower(s)",
];

test.each(Object.keys(INPUTS))(
  "the common functions make no string, Decimal or BigInt from %s",
  async (form) => {
    for (const program of PROGRAMS) expect(await slowParts(program, form), program).toEqual([]);
    const zoned = "x = to_timestamp(t); y = date_format(x, 'HH:mm'); z = to_date(e, 'dd/MM/yyyy')";
    expect(await slowParts(zoned, form, { timeZone: "Europe/Paris" })).toEqual([]);
    const declared = "n = zeroifnull(n); x = n * i + 1; y = upper(s); z = year(d); where n > m or t is null";
    const schema = "s string, n decimal(12,2), m double, i bigint, d date, t timestamp";
    expect(await slowParts(declared, form, { schema })).toEqual([]);
  },
);

test("case changes beyond ASCII stay on spans, after the first one", async () => {
  const input = lines("u", "é", ...Array(5).fill("Łódź – Москва"));
  const spy = vi.spyOn(String.prototype, "toUpperCase");
  const output = await repairText("u = upper(u)", input, { from: "csv", jobs: 1 });
  const texts = spy.mock.contexts.map(String);
  spy.mockRestore();
  expect(output).toBe(lines("u", "É", ...Array(5).fill("ŁÓDŹ – МОСКВА")));
  expect(texts).not.toContain("Łódź – Москва");
});

test("the parts of JSON values are read and set on spans", async () => {
  const program =
    "x = o.k; y = a[1].k; z = size(a); w = element_at(a, 1); dropna o; o.absent = 'none'; o.k = null";
  expect(await slowParts(program, "jsonl")).toEqual([]);
});

test("a join of many cells makes no string of any", async () => {
  const read = vi.spyOn(Window.prototype, "read");
  const program = "select concat_ws('|', n..i, 'z', n..i, upper(m), n..i, n..i) as x";
  const output = await repairText(program, INPUTS.quoted, { from: "csv", jobs: 1 });
  const reads = read.mock.calls.length;
  read.mockRestore();
  expect(output).toBe(lines("x", "12.50|-3|42|z|12.50|-3|42|-3|12.50|-3|42|12.50|-3|42"));
  expect(reads).toBe(0);
});

test("what cannot be done on spans is noticed", async () => {
  expect(await slowParts("x = s rlike 'a(?=b)'", "csv")).toContain("rlike");
  expect(await slowParts("x = int(' ' || i)", "csv")).toEqual(["cast gave up"]);
});
