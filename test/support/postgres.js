import fs from "node:fs";
import path from "node:path";
import { findProgram, runProgram, serverHome, startServer } from "./server.js";

/** Debian keeps each version's programs off the PATH. */
const VERSIONS = "/usr/lib/postgresql";

function program(name) {
  const versions = fs.existsSync(VERSIONS) ? fs.readdirSync(VERSIONS).sort((a, b) => b - a) : [];
  return findProgram(
    name,
    versions.map((version) => path.join(VERSIONS, version, "bin")),
    "postgresql",
  );
}

/**
 * Starts an empty PostgreSQL, with no TCP port. Call `stop` when done.
 *
 * `sql(command, input)` runs a command with psql, and gives the bytes that it prints, without headings. `env` holds
 * the variables with which any other client finds this server.
 */
export async function startPostgres() {
  const home = serverHome("postgres");
  const data = path.join(home.folder, "data");
  const env = { PGHOST: home.folder, PGUSER: "tester", PGDATABASE: "postgres", PGCLIENTENCODING: "UTF8" };
  Object.assign(home.options.env, env);
  const psql = [program("psql"), "--no-psqlrc", "--quiet", "--no-align", "--tuples-only"];
  const sql = (command, input) => runProgram([...psql, "--command", command], home, input);
  runProgram(
    [program("initdb"), "--no-sync", "--auth=trust", "--encoding=UTF8", `--username=${env.PGUSER}`, data],
    home,
  );
  const server = [
    program("postgres"),
    "-D",
    data,
    "-k",
    home.folder,
    "-c",
    "listen_addresses=",
    "-c",
    "fsync=off",
  ];
  return { sql, env, stop: await startServer(server, home, () => sql("select 1")) };
}
