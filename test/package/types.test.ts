import { expect, test } from "vitest";
import { app, otherNodes, tarball, tool } from "./installed.js";

const ORDERS = `
import { Decimal, NullfixError, run } from "nullfix";
import { repair } from "nullfix/operators";
import { type Observable, of } from "rxjs";

interface Order { id: number; amount: number | null }
interface Repaired { id: number; amount: number }

const orders = of<Order>({ id: 1, amount: null });
const same: Observable<Order> = orders.pipe(repair<Order>("fill amount forward"));
const repaired: Observable<Repaired> = same.pipe(repair<Order, Repaired>("fill amount with 0"));
repaired.subscribe(({ amount }) => console.log(amount.toFixed(1)));

// @ts-expect-error: the amount may still be null.
export const unfilled: Observable<Repaired> = orders.pipe(repair<Order>("fill amount forward"));
// @ts-expect-error: these are not orders.
of({ name: "x" }).pipe(repair<Order, Repaired>("fill amount with 0"));
// @ts-expect-error: there is no such option.
export const mistyped = () => run({ program: "", inputs: [], outptu: "a.csv" });

export const price = Decimal.parse("1.5");
export const ErrorClass = NullfixError;`;

const BOTH = `
import { Decimal, NullfixError } from "nullfix";
import { ErrorClass, price } from "./orders.cjs";

const imported: ReturnType<typeof Decimal.parse> = price;
console.log(imported instanceof Decimal, ErrorClass === NullfixError);`;

function compile(module, ...args) {
  const flags = ["--strict", "--target", "es2022", "--types", "node", "--module", module];
  expect(tool("tsc", "--ignoreConfig", ...flags, ...args)).toEqual({ status: 0, printed: "" });
}

test("the types resolve in every mode that attw knows", () => {
  expect(tool("attw", tarball)).toEqual({ status: 0, printed: expect.stringContaining("No problems found") });
});

test("under node16, CommonJS and ES modules get the same types and classes", () => {
  app.write("orders.cts", ORDERS);
  app.write("both.mts", BOTH);
  compile("node16", "both.mts");
  expect(app.read("orders.cjs")).toMatch('require("nullfix/operators")');
  for (const node of [process.execPath, ...otherNodes]) {
    expect(app.run(node, "orders.cjs")).toBe("0.0\n");
    expect(app.run(node, "both.mjs")).toBe("0.0\ntrue true\n");
  }
});

test("a bundler's resolution gets the types", () => {
  app.write("orders.ts", ORDERS);
  compile("preserve", "--noEmit", "--skipLibCheck", "orders.ts");
});
