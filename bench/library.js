// Times repair() against the RxJS map that one would write by hand: node bench/library.js [ROUNDS] [SCALE]
import { isDeepStrictEqual } from "node:util";
import { from, map } from "rxjs";
import { repair } from "../dist/operators.js";

const PROGRAM =
  'mobile = coalesce(mobile, home, "none"); amount = zeroifnull(amount); status = nvl2(closed_at, "closed", "open")';
const rounds = Number(process.argv[2] ?? 5);
const count = Math.ceil(1_000_000 * Number(process.argv[3] ?? 1));

// In V8, adding a key to a spread copy is several times slower than this, so the peer gets this form.
const contenders = {
  "hand-written RxJS `map`": map((record) => {
    const copy = Object.assign({}, record);
    copy.mobile = record.mobile ?? record.home ?? "none";
    copy.amount = record.amount ?? 0;
    copy.status = record.closed_at == null ? "open" : "closed";
    return copy;
  }),
  "`repair()`": repair(PROGRAM),
};

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const sometimes = (share, value) => (random() < share ? value : null);
const digits = () => String(Math.floor(random() * 1e9));

const records = Array.from({ length: count }, (_, id) => ({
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
}));

function outputOf(operator) {
  const output = [];
  from(records.slice(0, 50_000))
    .pipe(operator)
    .subscribe((record) => output.push(JSON.stringify(record)));
  return output;
}

function time(operator) {
  let open = 0;
  const start = performance.now();
  from(records)
    .pipe(operator)
    .subscribe((record) => (open += Number(record.status === "open")));
  return (performance.now() - start) / 1000;
}

const operators = Object.values(contenders);
if (!isDeepStrictEqual(...operators.map(outputOf))) {
  console.error("repair() and the hand-written map give different records.");
  process.exit(1);
}

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
const times = Array.from({ length: rounds }, () => operators.map(time));
console.log(`| Select over ${count.toLocaleString("en")} objects | Seconds | Ratio |\n| --- | --- | --- |`);
Object.keys(contenders).forEach((name, index) => {
  const seconds = median(times.map((round) => round[index]));
  const ratio = median(times.map((round) => round[index] / round[0]));
  console.log(`| ${name} | ${seconds.toFixed(3)} | ${ratio.toFixed(2)} |`);
});
