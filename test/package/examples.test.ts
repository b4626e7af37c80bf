import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { createRequire } from "node:module";
import path from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout } from "node:timers/promises";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { startPostgres } from "../support/postgres.js";
import { app, installedAt } from "./installed.js";

const HEADER = "id,day,paid_at,price,qty\n";

beforeAll(() => fs.cpSync(path.join(installedAt, "examples"), app.home, { recursive: true }));

function lineReader(input) {
  const lines = createInterface({ input })[Symbol.asyncIterator]();
  return async () => (await lines.next()).value;
}

/** Starts an example with no variables but `env`, and ends it with the test. */
function start(args, env = {}) {
  const child = spawn(process.execPath, args, { cwd: app.home, env });
  onTestFinished(() => void child.kill());
  const ended = Promise.all([once(child, "close"), text(child.stderr)]).then(([[status], errors]) => ({
    status,
    errors,
  }));
  return { stdin: child.stdin, nextLine: lineReader(child.stdout), ended };
}

describe("upload-server.js", () => {
  const startServer = () => start(["upload-server.js", "0"]).nextLine();
  const post = (url, body) => fetch(url, { method: "POST", body });

  test("answers with repaired records while the upload is under way", async () => {
    const request = http.request(await startServer(), { method: "POST" });
    request.write(`${HEADER}1,2024-01-31,,0.10,3\n`);
    const nextLine = lineReader((await once(request, "response"))[0]);
    expect(await nextLine()).toBe("id,day,paid_at,price,qty,total");
    expect(await nextLine()).toBe("1,2024-01-31,,0.10,3,0.30");
    request.end(",,,1,1\n2,,,19.99,NA\n");
    expect(await nextLine()).toBe("2,2024-01-31,,19.99,1,19.99");
    expect(await nextLine()).toBeUndefined();
  });

  test("outlives bad and abandoned uploads, and never passes one off as whole", async () => {
    const url = await startServer();
    const refused = await post(url, "a,b\n1,2\n");
    expect([refused.status, (await refused.json()).code]).toEqual([422, "UNRESOLVED_COLUMN"]);
    const cut = post(url, `${HEADER}1,,,1,1\n2,,,free,1\n`);
    await expect(cut.then((response) => response.text())).rejects.toThrow();
    const abandoned = http.request(url, { method: "POST" });
    abandoned.write(`${HEADER}1,,,1,1\n`);
    (await once(abandoned, "response"))[0].destroy();
    expect(await (await post(url, `${HEADER}1,,,2,\n`)).text()).toMatch(/\n1,,,2,1,2\n$/);
  });
});

describe("load-postgres.js", () => {
  let postgres;
  const rows = (query) => postgres.sql(`set timezone = 'UTC'; ${query}`).toString().trim().split("\n");
  const load = (files, TZ = "UTC") => start(["load-postgres.js", ...files], { ...postgres.env, TZ });

  beforeAll(async () => void (postgres = await startPostgres()));
  beforeEach(() => void postgres.sql("drop table if exists orders"));
  afterAll(() => postgres?.stop());

  test.each([
    ["UTC", "2024-02-29 00:00:00+00"],
    ["America/Los_Angeles", "2024-02-29 08:00:00+00"],
    ["Pacific/Auckland", "2024-02-28 11:00:00+00"],
  ])("keeps every date, timestamp, decimal and bigint in %s", async (zone, midnight) => {
    const job = load(["data/orders-1.csv", "data/orders-2.csv"], zone);
    expect(await job.ended).toEqual({ status: 0, errors: "" });
    expect(await job.nextLine()).toBe("Loaded 4 orders.");
    expect(rows("select * from orders order by id")).toEqual([
      "1|2024-01-31|2024-01-31 09:30:00.125+00|0.10|3|0.30",
      "2|2024-01-31|2024-01-31 23:59:59+00|19.99|1|19.99",
      "3|2024-01-31|2024-01-31 23:15:00+00||2|0.00",
      `9007199254740993|2024-02-29|${midnight}|123456789012345678.91|2|246913578024691357.82`,
    ]);
  });

  test("loads nothing if a later partition is bad", async () => {
    app.write("bad.csv", `${HEADER}7,soon,,1,1\n`);
    const { status, errors } = await load(["data/orders-1.csv", "bad.csv"]).ended;
    expect([status, errors]).toEqual([1, expect.stringContaining("bad.csv")]);
    expect(rows("select to_regclass('orders') is null")).toEqual(["t"]);
  });

  test("stops reading while the table is locked", async () => {
    const [CHUNKS, CHUNK_ROWS] = [200, 1000];
    await load([]).ended;
    const { Client } = createRequire(path.join(app.home, "main.js"))("pg");
    const { PGHOST: host, PGUSER: user, PGDATABASE: database } = postgres.env;
    const locker = new Client({ host, user, database, port: 5432, ssl: false });
    await locker.connect();
    onTestFinished(() => locker.end());
    await locker.query("begin; lock table orders in share mode");

    const fifo = path.join(app.home, "live.csv");
    execFileSync("mkfifo", [fifo]);
    const job = load([fifo]);
    let sent = 0;
    const sending = pipeline(function* () {
      yield HEADER;
      for (; sent < CHUNKS; sent++) {
        const row = (_, at) => `${sent * CHUNK_ROWS + at},2024-01-31,2024-01-31T09:30:00Z,0.10,\n`;
        yield Array.from({ length: CHUNK_ROWS }, row).join("");
      }
    }, fs.createWriteStream(fifo));
    await expect
      .poll(() => rows("select count(*) from pg_locks where not granted"), { timeout: 60_000 })
      .toEqual(["1"]);
    for (let before; before !== sent; await setTimeout(500)) before = sent;
    expect(sent).toBeLessThan(CHUNKS / 2);

    await locker.query("commit");
    await sending;
    expect(await job.ended).toEqual({ status: 0, errors: "" });
    expect(rows("select count(*), sum(total) from orders")).toEqual(["200000|20000.00"]);
  });
});

test("live-feed.js fills each reading before the next arrives", async () => {
  const feed = start(["live-feed.js", "data/readings.csv"]);
  for (const [reading, repaired] of [
    [
      { station: "north", temp: null },
      { temp: 4, sky: "rain" },
    ],
    [{ station: "south", temp: -50, sky: "snow" }, {}],
    [
      { station: "south", temp: null, sky: null },
      { temp: 21, sky: "sun" },
    ],
    [{ station: "east", temp: null, sky: null }, {}],
  ]) {
    feed.stdin.write(`${JSON.stringify(reading)}\n`);
    expect(JSON.parse(await feed.nextLine())).toEqual({
      ...reading,
      ...repaired,
      temp_missing: reading.temp === null,
    });
  }
  feed.stdin.end();
  expect(await feed.ended).toEqual({ status: 0, errors: expect.stringContaining("east") });
});
