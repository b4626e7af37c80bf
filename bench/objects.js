// Times repair() against the RxJS map that one would write by hand, in a process of its own.
// `node bench/objects.js KEYS RECORDS ROUNDS` prints the seconds of both in each round, as JSON.
import { deepStrictEqual } from "node:assert";
import { from, map } from "rxjs";
import { repair } from "../dist/operators.js";
import { SELECT } from "./jobs.js";

const [keys, length, rounds] = process.argv.slice(2).map((arg, at) => (at === 0 ? arg : Number(arg)));

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const sometimes = (share, value) => (random() < share ? value : null);
const digits = () => String(Math.floor(random() * 1e9));

const CASES = {
  3: {
    program: 'mobile = coalesce(mobile, home, "none")',
    byHand: (record) => ({ ...record, mobile: record.mobile ?? record.home ?? "none" }),
    make: (id) => ({ id, mobile: sometimes(0.6, digits()), home: sometimes(0.5, digits()) }),
  },
  12: {
    program: SELECT,
    // In V8, adding a key to a spread copy is several times slower than this.
    byHand(record) {
      const copy = Object.assign({}, record);
      copy.mobile = record.mobile ?? record.home ?? "none";
      copy.amount = record.amount ?? 0;
      copy.status = record.closed_at == null ? "open" : "closed";
      return copy;
    },
    make: (id) => ({
      id,
      first: "Ada",
      middle: sometimes(0.5, "B"),
      last: "Costa",
      mobile: sometimes(0.6, digits()),
      home: sometimes(0.5, digits()),
      zip: "02134",
      city: sometimes(0.9, "Quito"),
      amount: sometimes(0.8, Math.floor(random() * 1e6) / 100),
      fee: sometimes(0.5, Math.floor(random() * 1e4) / 100),
      closed_at: sometimes(0.5, "2024-01-31"),
      note: sometimes(0.3, "paid in full"),
    }),
  },
};

// Each null is an absent key, as in most JSON, so the records have a great many shapes.
CASES.varying = {
  ...CASES[12],
  make: (id) => Object.fromEntries(Object.entries(CASES[12].make(id)).filter(([, value]) => value !== null)),
};

const { program, byHand, make } = CASES[keys];
const records = Array.from({ length }, (_, id) => make(id));
const operators = [map(byHand), repair(program)];

function outputOf(operator) {
  const output = [];
  from(records.slice(0, 50_000))
    .pipe(operator)
    .subscribe((record) => output.push(JSON.stringify(record)));
  return output;
}

function time(operator) {
  // Keeping a record stops V8 from leaving out the copy.
  const kept = [];
  const start = performance.now();
  from(records)
    .pipe(operator)
    .subscribe((record) => (kept[0] = record));
  return (performance.now() - start) / 1000;
}

deepStrictEqual(...operators.map(outputOf));
console.log(JSON.stringify(Array.from({ length: rounds }, () => operators.map(time))));
