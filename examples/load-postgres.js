// Loads partitions of CSV into a PostgreSQL table, in one transaction. The files are read only as fast as the
// database takes their rows. PGHOST, PGUSER and the like name the server.
//
//   node load-postgres.js data/orders-*.csv
import { pipeline } from "node:stream/promises";
import { bridge, concatPartitions, readCsv, repair } from "nullfix/operators";
import pg from "pg";
import { bufferCount, pipe } from "rxjs";

const PROGRAM = `
  dropna id;
  fill day forward;
  fill qty with 1;
  paid_at = coalesce(paid_at, timestamp(day));
  total = zeroifnull(price) * qty`;

const OPTIONS = {
  schema: "id bigint, day date, paid_at timestamp, price decimal(20,2), qty int",
  values: "native",
  // pg writes a Date in the process's time zone, so a date must be a midnight there.
  timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
};

const COLUMNS = ["id", "day", "paid_at", "price", "qty", "total"];
const CREATE = `create table if not exists orders
  (id bigint primary key, day date, paid_at timestamptz, price numeric(20,2), qty int, total numeric(31,2))`;
const INSERT = `insert into orders select * from unnest
  ($1::bigint[], $2::date[], $3::timestamptz[], $4::numeric[], $5::int[], $6::numeric[])`;

const client = new pg.Client();

/** The next batch is not asked for until this one is in, which is what pauses the files. */
async function insert(batches) {
  let count = 0;
  for await (const rows of batches) {
    const arrays = COLUMNS.map((name) => rows.map((row) => row[name]));
    count += (await client.query(INSERT, arrays)).rowCount;
  }
  return count;
}

await client.connect();
try {
  await client.query("begin");
  await client.query(CREATE);
  const partitions = process.argv.slice(2).map((file) => () => readCsv(file, { ...OPTIONS, null: ["NA"] }));
  // Four files are open at once, and their rows come in the order of the files, so a fill crosses between them.
  const rows = concatPartitions(partitions, { concurrency: 4 });
  const count = await pipeline(bridge(rows, pipe(repair(PROGRAM, OPTIONS), bufferCount(500))), insert);
  await client.query("commit");
  console.log(`Loaded ${count} orders.`);
} finally {
  await client.end();
}
