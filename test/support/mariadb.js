import fs from "node:fs";
import path from "node:path";
import { findProgram, runProgram, serverHome, startServer } from "./server.js";

const program = (name) => findProgram(name, ["/usr/sbin"], "mariadb-server-core mariadb-client-core");

/**
 * Starts an empty MariaDB, with no TCP port. Call `stop` when done.
 *
 * `sql(commands)` runs them in one database, and gives the bytes that they print, without headings. The server reads
 * and writes files only in `folder`.
 */
export async function startMariaDb() {
  const home = serverHome("mariadb");
  const { folder, options } = home;
  const data = path.join(folder, "data");
  fs.mkdirSync(data);
  if (options.uid) fs.chownSync(data, options.uid, options.gid);
  const shared = ["--no-defaults", `--socket=${path.join(folder, "socket")}`];
  const client = [
    program("mariadb"),
    ...shared,
    "--protocol=socket",
    "--default-character-set=utf8mb4",
    "--batch",
    "--skip-column-names",
  ];
  const server = [
    program("mariadbd"),
    ...shared,
    "--skip-networking",
    "--skip-grant-tables",
    `--datadir=${data}`,
    `--tmpdir=${folder}`,
    `--secure-file-priv=${folder}`,
    "--character-set-server=utf8mb4",
    "--innodb-log-file-size=4M",
  ];
  const stop = await startServer(server, home, () => runProgram(client, home, "create database tests"));
  return { sql: (commands) => runProgram([...client, "tests"], home, commands), folder, stop };
}
