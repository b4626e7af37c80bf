// A user's program, written against the release. It is compiled, never run, and must not be edited to make it pass.
import type { Duplex, Readable, Transform } from "node:stream";
import { from, type Observable } from "rxjs";
import * as nullfix from "nullfix";
import * as operators from "nullfix/operators";

type Row = { id: number; name: string | null; amount: number | null };
declare const rows: Row[];
declare const signal: AbortSignal;
declare function use<T>(value: T): void;

const { col, Decimal, lit, NullfixError } = nullfix;

const twice: nullfix.UserFunction = nullfix.scalarFunction({
  name: "twice",
  inputTypes: ["int"],
  resultType: "int",
  invoke: (n) => (n === null ? null : n * 2),
});

const programOptions: nullfix.ProgramOptions = {
  null: ["NA"],
  nullIn: { amount: ["-1"] },
  strictNulls: true,
  schema: "amount int",
  noAnsi: true,
  timeZone: "UTC",
  dateFormat: "dd/MM/yyyy",
  timestampFormat: "dd/MM/yyyy HH:mm",
  decimalComma: true,
  functions: [twice],
  engine: "interpreted",
};
const recordOptions: nullfix.RecordOptions = {
  ...programOptions,
  onError: "skip",
  onReject: (bad: nullfix.BadRecord) =>
    use<[number, string, string, nullfix.NullfixError]>([bad.line, bad.error, bad.message, bad.cause]),
  onChange: (change: nullfix.CellChange) =>
    use<[number, string, string | null, string | null]>([
      change.line,
      change.column,
      change.before,
      change.after,
    ]),
};
const streamOptions: nullfix.StreamOptions = {
  ...programOptions,
  udf: ["functions.mjs"],
  from: "csv",
  delimiter: ";",
  quote: "'",
  escape: "\\",
  comment: "#",
  noHeader: true,
  skip: 1,
  encoding: "latin1",
  maxRecordSize: 1024,
  to: "parquet",
  nullAs: "NULL",
  outDelimiter: ",",
  outEncoding: "utf-8",
  escapeFormulas: true,
  jobs: 2,
  onError: "fail",
  rejects: "rejects.jsonl",
  audit: "audit.jsonl",
  onReject: (reject: nullfix.RejectEntry) =>
    use<[string, number, string, string]>([reject.file, reject.line, reject.error, reject.record]),
  onChange: (change: nullfix.AuditEntry) => use<[string, string]>([change.file, change.statement]),
  onNote: (note) => use<string>(note),
};

const column: nullfix.Column<unknown, "name"> = nullfix.concatWs("-", col("name"), lit("x"));
const statement: nullfix.BuiltStatement = nullfix.expr("1 + 1").alias("two");
const program: nullfix.Program = [
  "dropna id",
  statement,
  column.alias("label"),
  nullfix.ifNull(col("amount"), nullfix.nanvl(col("id"), 0)).alias("a"),
  nullfix.nvl(nullfix.nullIfZero(col("id")), nullfix.zeroIfNull(col("amount"))).alias("b"),
  nullfix.check(nullfix.not(col("id").isNull())),
  nullfix.dropna(["id", "name"], { thresh: 1 }),
  nullfix.fill("amount").linear({ by: "name", along: "id", limit: 1, maxgap: 2, within: 3 }),
];

const job: nullfix.RunOptions = {
  ...streamOptions,
  program,
  inputs: ["in.csv"],
  output: "out.csv",
  outDir: "out",
  inPlace: false,
  union: true,
  perPartition: true,
  summaryJson: "summary.json",
  signal,
};
const summary: nullfix.Summary = await nullfix.run(job);
use<number[]>([summary.read, summary.written, summary.dropped, summary.rejected]);
for (const { statement, changed, nulls, sources } of summary.statements)
  use<[string, number, number, string, number]>([
    statement,
    changed,
    nulls,
    sources[0].source,
    sources[0].count,
  ]);

use<Duplex>(nullfix.createTransform(program, streamOptions));
use<Record<string, unknown>[]>(nullfix.compile("fill amount mean", recordOptions).applyAll(rows));
use<Record<string, unknown> | undefined>(nullfix.compile("dropna").apply(rows[0]));
use<unknown>(nullfix.evaluate("a + 1", { a: 1 }, programOptions));

const price: nullfix.Decimal = Decimal.tryParse("1.5") ?? new Decimal(15n, 1);
use<nullfix.Decimal>(price.add(price).subtract(price).multiply(Decimal.parse("2")).negate().rescale(2));
use<[number, number, number, bigint]>([price.compare(price), price.toNumber(), price.scale, price.unscaled]);

const error = new NullfixError("data", "MY_CODE", "A message.", { hint: "A hint.", file: "in.csv", line: 1 });
use<[Error, string, "program" | "data" | "io"]>([error, error.code, error.blame]);
use<[string?, string?, number?]>([error.hint, error.file, error.line]);

use<Observable<object>>(
  from(rows).pipe(
    operators.fillForward("name", { limit: 1, ...recordOptions }),
    operators.fillBackward(["amount"], { by: "name", along: "id", within: "2 days" }),
    operators.fillMean("amount", { by: ["name"] }),
    operators.fillMedian(nullfix.columns("a*")),
    operators.fillMode("*"),
    operators.dropNull("name", { how: "all" }),
    operators.withColumn("c", "id + 1", recordOptions),
    operators.repair(program, recordOptions),
  ),
);

const reading: operators.ReadCsvOptions = { delimiter: ";", null: ["NA"], schema: "id int", signal };
const writing: operators.WriteCsvOptions = { delimiter: ";", nullAs: "", columns: ["id"], noHeader: true };
use<AsyncIterable<Record<string, unknown>>>(operators.readCsv("in.csv", reading));
use<Transform[]>([operators.writeCsv(writing), operators.recordTransform(program, recordOptions)]);
use<TransformStream>(operators.recordTransformStream(program, recordOptions));
use<AsyncIterable<object>>(operators.repairIterable(rows, program, recordOptions));
use<Readable>(operators.bridge(rows, operators.repair("dropna"), { maxInFlight: 4, signal }));
use<AsyncIterable<number>>(operators.mapOrdered(rows, async (row, { index }) => row.id + index, { signal }));
use<AsyncIterable<Row>>(operators.concatPartitions([rows, () => rows], { concurrency: 2, buffer: 8 }));
use<Observable<Row>>(operators.observePartitions([from(rows)], { concurrency: 2, buffer: 8 }));
