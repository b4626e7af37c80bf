// Checked by the compiler, through typings.test.js. Nothing here is run.
import { filter, pipe, type Observable } from "rxjs";
import {
  bridge,
  completeSeries,
  concatPartitions,
  dropNull,
  fillForward,
  fillLinear,
  fillNull,
  flagNull,
  mapOrdered,
  observePartitions,
  recordTransformStream,
  repair,
  repairIterable,
  select,
  selectExpr,
  withColumn,
  withColumns,
} from "../../operators/index.js";
import {
  type ArgumentRow,
  call,
  coalesce,
  col,
  columns,
  compile,
  drop,
  expr,
  fill,
  lit,
  nullIf,
  numNulls,
  nvl,
  nvl2,
  scalarFunction,
  when,
  where,
  zeroIfNull,
  type Decimal,
} from "../../src/browser.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Item<S> = S extends Observable<infer T> | AsyncIterable<infer T> ? T : never;

/** The call compiles only when the two types are the same. */
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...same: Same<Actual, Expected> extends true ? [] : [never]): void;
};
declare function itemOf<S>(source: S): Item<S>;

interface Person {
  id: number;
  mobile: string | null;
  home?: string;
  pay: number | null;
  hired: Date | null;
}
declare const people: Observable<Person>;
declare const cursor: AsyncIterable<Person>;
declare const person: Person;
declare const anyName: string;

// A coalesce is null only if its last argument can be.
typeOf(
  itemOf(people.pipe(withColumn("x", coalesce(col("mobile"), col("home"), lit("none"))))).x,
).is<string>();
typeOf(itemOf(people.pipe(withColumn("x", coalesce(col("mobile"), col("home"))))).x).is<string | null>();
typeOf(itemOf(people.pipe(withColumn("x", coalesce(col("hired"), col("id"))))).x).is<Date | number>();
typeOf(itemOf(people.pipe(withColumn("pay", zeroIfNull(col("pay"))))).pay).is<number>();
typeOf(itemOf(people.pipe(withColumn("x", nvl2(col("hired"), col("pay"), lit(0))))).x).is<number | null>();
typeOf(itemOf(people.pipe(withColumn("id", nullIf(col("id"), 0)))).id).is<number | null>();
typeOf(itemOf(people.pipe(withColumn("x", when(col("pay").isNull(), "no")))).x).is<string | null>();
typeOf(itemOf(people.pipe(withColumn("x", when(col("pay").isNull(), "no").otherwise(true)))).x).is<
  string | boolean
>();
typeOf(itemOf(people.pipe(withColumn("x", col("mobile").cast("int")))).x).is<number | null>();
typeOf(itemOf(people.pipe(withColumn("x", expr<string>("upper(home)")))).x).is<string>();
typeOf(itemOf(people.pipe(withColumn("x", "nvl(pay, 0)"))).x).is<unknown>();

// @ts-expect-error The two types differ, and the check must notice.
typeOf(itemOf(people.pipe(withColumn("x", col("mobile")))).x).is<string>();

// Fills and drops.
typeOf(itemOf(people.pipe(fillNull({ pay: 0, home: col("mobile") }))).pay).is<number>();
typeOf(itemOf(people.pipe(fillNull({ home: col("mobile") }))).home).is<string | null | undefined>();
typeOf(itemOf(people.pipe(fillForward(["pay", "hired"], { by: "id" }))).hired).is<Date | null>();
typeOf(itemOf(people.pipe(fillForward(columns("h*")))).hired).is<Date | null>();
typeOf(itemOf(people.pipe(fillLinear("pay", { along: "hired", within: "2 days" }))).pay).is<
  number | bigint | Decimal | null
>();
typeOf(itemOf(people.pipe(dropNull(["home", "pay"]))).home).is<string>();
typeOf(itemOf(people.pipe(dropNull(["home", "pay"], { how: "all" }))).pay).is<number | null>();
typeOf(itemOf(people.pipe(dropNull(["home", "pay"], { thresh: 1 }))).pay).is<number | null>();
typeOf(itemOf(people.pipe(dropNull())).id).is<number>();

// Each statement sees the ones before it.
const program = compile([
  coalesce(col("mobile"), col("home")).alias("phone"),
  fill("phone").with("none"),
  drop(["mobile", "home", "hired"]),
  where(col("id").gt(0)),
]);
typeOf(program.applyAll([person])).is<{ id: number; pay: number | null; phone: string }[]>();
typeOf(itemOf(repairIterable(cursor, fill("pay").with(0))).pay).is<number>();
typeOf(itemOf(people.pipe(withColumn("x", lit(1)), withColumn("y", col("x")))).y).is<number>();

// What the compiler cannot see into is taken, and gives a loose record.
typeOf(itemOf(people.pipe(repair("x = 1")))).is<Record<string, unknown>>();
typeOf(itemOf(people.pipe(repair(["x = 1", col("x").alias("y")]))).y).is<unknown>();
typeOf(itemOf(people.pipe(withColumn(anyName, col(anyName))))).is<Record<string, unknown>>();
typeOf(itemOf(people.pipe(fillNull(0)))).is<Record<string, unknown>>();

// Text can state its types.
interface Sale {
  kind: string;
  qty: number | null;
}
interface Filled {
  qty: number;
}
declare const sales: Observable<Sale>;
typeOf(itemOf(sales.pipe(repair<Sale>("fill qty forward")))).is<Sale>();
typeOf(itemOf(sales.pipe(repair<Sale, Filled>("fill qty with 0")))).is<Filled>();
typeOf(itemOf(sales.pipe(withColumn<Sale, Filled>("qty", "nvl(qty, 0)")))).is<Filled>();
typeOf(itemOf(sales.pipe(withColumns<Sale>("qty", "_ + 1")))).is<Sale>();
typeOf(itemOf(sales.pipe(selectExpr<Sale, Filled>("nvl(qty, 0) qty")))).is<Filled>();
typeOf(itemOf(repairIterable<Sale, Filled>([{ kind: "a", qty: 1 }], "fill qty with 0"))).is<Filled>();
typeOf(compile<Sale, Filled>("fill qty with 0").applyAll([])).is<Filled[]>();
typeOf(recordTransformStream<Sale>("fill qty with 0")).is<TransformStream<Sale, Sale>>();
// @ts-expect-error The records are not of the stated type.
people.pipe(repair<Sale>("fill qty with 0"));
// @ts-expect-error The result has no such key.
withColumn<Sale>("quantity", "1");

class IntegerAdd {
  name = () => "add";
  inputTypes = () => ["int", "int"];
  resultType = () => "int";
  produceResult(input: ArgumentRow) {
    return input.getInt(0) + input.getInt(1);
  }
}
compile("x = add(1, 2)", { functions: [IntegerAdd, new IntegerAdd()], values: "native" });

// @ts-expect-error An unknown column.
people.pipe(withColumn("x", coalesce(col("mobil"), lit("none"))));
// @ts-expect-error An unknown column that cannot be the result.
people.pipe(withColumn("x", when(col("id").plus(col("bonus")).gt(1), 1)));
// @ts-expect-error An unknown argument of a function.
people.pipe(withColumn("x", call("upper", col("name"))));
// @ts-expect-error An unknown column to fill.
people.pipe(fillNull({ salary: 0 }));
// @ts-expect-error An unknown group.
people.pipe(fillForward("pay", { by: "team" }));
// @ts-expect-error An unknown column to test.
people.pipe(dropNull("name"));
// @ts-expect-error A column that has been dropped.
people.pipe(repair([drop("pay"), col("pay").alias("x")]));
// @ts-expect-error An unknown column in an iterable.
repairIterable(cursor, col("name").alias("x"));
// @ts-expect-error A record that lacks what the program reads.
program.apply({ id: 1 });
// @ts-expect-error An expression is not a statement.
compile(col("pay"));
// @ts-expect-error A mean has no limit.
fill("pay").mean({ limit: 1 });
// @ts-expect-error Months differ in length.
fill("pay").forward({ along: "hired", within: "1 month" });

// Flow keeps types.
typeOf(itemOf(concatPartitions([cursor, () => cursor, async () => [person]]))).is<Person>();
typeOf(itemOf(observePartitions([people, () => cursor]))).is<Person>();
typeOf(itemOf(mapOrdered(cursor, async ({ id }) => String(id)))).is<string>();
for await (const { pay } of bridge(
  cursor,
  pipe(
    filter(({ id }) => id > 0),
    fillNull({ pay: 0 }),
  ),
))
  typeOf(pay).is<number>();

compile("x = twice(id)", {
  functions: [
    scalarFunction({ name: "twice", inputTypes: ["int"], resultType: "int", invoke: (n) => n * 2 }),
  ],
});

// A select leaves just its items, and a later one may read an earlier one's alias.
typeOf(
  itemOf(people.pipe(select(col("id"), "home", nvl(col("pay"), 0).alias("b"), col("b").alias("c")))).home,
).is<string | null>();
typeOf(itemOf(people.pipe(select(col("id"), nvl(col("pay"), 0).alias("b"))))).is<{ id: number; b: number }>();
typeOf(itemOf(people.pipe(select("id", columns("m*"))))).is<Record<string, unknown>>();
typeOf(itemOf(people.pipe(select(zeroIfNull(col("pay")))))).is<Record<string, unknown>>();
// @ts-expect-error There is no such column.
people.pipe(select("nope"));

typeOf(itemOf(people.pipe(flagNull(["pay", "home"]))).pay_missing).is<boolean>();
typeOf(itemOf(people.pipe(withColumns(["pay", "id"], (value) => value.isNull()))).id).is<boolean>();
typeOf(itemOf(people.pipe(withColumn("n", numNulls(columns("*"))))).n).is<number>();
typeOf(itemOf(people.pipe(withColumn("x", coalesce(columns("m*"), "none")))).x).is<unknown>();

// Nested paths
interface Order {
  id: number;
  items: { sku: string; qty?: number | null; tags: (string | null)[] }[] | null;
  buyer?: { name: string | null; fax: string | null };
}
declare const orders: Observable<Order>;
const filledItems = itemOf(orders.pipe(repair(fill(columns("items[*].qty")).with(0))));
typeOf(filledItems.items).is<{ sku: string; qty: number; tags: (string | null)[] }[] | null>();
typeOf(filledItems.id).is<number>();
typeOf(itemOf(orders.pipe(repair(fill(columns("items[*].tags[*]")).with("")))).items?.[0].tags).is<
  string[] | undefined
>();
typeOf(itemOf(orders.pipe(repair(fill(columns("buyer.*")).with(col("id"))))).buyer).is<
  { name: string | number; fax: string | number } | undefined
>();
typeOf(itemOf(orders.pipe(repair(drop(columns("buyer.fax"))))).buyer).is<
  { name: string | null } | undefined
>();
typeOf(
  itemOf(orders.pipe(withColumns(columns("items[*].sold"), (sold) => sold.isNotNull()))).items?.[0].sold,
).is<boolean | undefined>();
typeOf(itemOf(orders.pipe(repair(fill(columns("items[*].q*, id")).with(0))))).is<Record<string, unknown>>();
// @ts-expect-error There is no column item.
orders.pipe(repair(fill(columns("item[*].qty")).with(0)));

// An inserted record has only its axis and its keys.
declare const readings: Observable<{ station: string; at: Date; level: number }>;
typeOf(itemOf(readings.pipe(completeSeries({ along: "at", every: "10 minutes", by: "station" })))).is<{
  station: string;
  at: Date;
  level: number | null;
}>();
// @ts-expect-error There is no such column.
readings.pipe(completeSeries({ along: "day", every: 1 }));
// @ts-expect-error There is no such unit.
completeSeries({ along: "at", every: "1 fortnight" });
