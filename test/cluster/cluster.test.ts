// `nullfix spark` on a master and two workers, each a process of its own.
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { folder, lines, nullfix } from "../support/command.js";
import { StandaloneCluster } from "./standalone.js";

const MONTHS = 12;
const RECORDS_A_MONTH = 5000;
const STATIONS = 37;

const cluster = new StandaloneCluster(2);
beforeAll(() => cluster.start());
afterAll(() => cluster.stop());

async function succeed(args, cwd) {
  const { code, stdout, stderr } = await nullfix(args, { cwd, env: cluster.env });
  expect(code, stderr).toBe(0);
  return stdout;
}

/** Every station reports in every month, and some gaps run from one month into the next. */
function reading(minute) {
  const temp = minute % 5 < 2 ? "" : ((minute * 7919) % 4000) / 100;
  const state = minute % 11 < 6 ? "" : ["dry", "rain", "snow"][minute % 3];
  return `s${minute % STATIONS},${minute},${temp},${minute % 7 === 0 ? "" : minute % 31},${state}`;
}

/** A folder in which `readings/month=N/` hold Parquet files. */
async function partitionedReadings() {
  const months = Array.from({ length: MONTHS }, (_, month) => [
    `text/month=${month + 1}/part-0.csv`,
    lines(
      "station,minute,temp,wind,state",
      ...Array.from({ length: RECORDS_A_MONTH }, (_, at) => reading(month * RECORDS_A_MONTH + at)),
    ),
  ]);
  const cwd = folder(Object.fromEntries(months));
  const schema = "minute int, temp double, wind int";
  await succeed(["", "text", "--schema", schema, "--to", "parquet", "--out-dir", "readings"], cwd);
  expect(fs.readdirSync(path.join(cwd, "readings/month=12"))).toEqual(["part-0.parquet"]);
  return cwd;
}

/** Runs the program here and on the cluster, expects the same records in the same order, and gives the workers' shares. */
async function expectAgreement(program, flags = []) {
  const cwd = await partitionedReadings();
  const records = async (input) => (await succeed(["", input, "--to", "jsonl"], cwd)).trimEnd().split("\n");
  await succeed([program, "readings", "-o", "local.parquet"], cwd);
  await succeed(["spark", program, "readings", "--out-dir", "out", "--master", cluster.url, ...flags], cwd);
  const local = await records("local.parquet");
  expect(local).toHaveLength(MONTHS * RECORDS_A_MONTH);
  expect(local).not.toEqual(await records("readings"));
  expect(await records("out")).toEqual(local);

  const workers = cluster.lastJob();
  console.table(workers);
  for (const worker of workers) expect(worker.recordsRead).toBeGreaterThan(0);
  expect(workers[0].recordsWritten + workers[1].recordsWritten).toBe(local.length);
  return workers;
}

test("grouped fills over a partitioned Parquet folder give the local run's records", async () => {
  const program = `fill temp linear by station along minute; fill state forward by station along minute;
    fill wind median by station, month`;
  // Spark would otherwise give so small a shuffle to one task.
  const settings = ["spark.sql.adaptive.coalescePartitions.enabled=false", "spark.sql.shuffle.partitions=4"];
  const workers = await expectAgreement(program, [
    "--",
    ...settings.flatMap((setting) => ["--conf", setting]),
  ]);
  for (const worker of workers) expect(worker.bytesFromOtherWorkers).toBeGreaterThan(0);
});

test("a program without a shuffle keeps the order of parts that different workers wrote", async () => {
  const workers = await expectAgreement("fill wind with 0; state = coalesce(state, 'unknown')");
  for (const worker of workers) {
    expect(worker.recordsWritten).toBeGreaterThan(0);
    expect(worker.bytesFromOtherWorkers).toBe(0);
  }
});
