import fs from "node:fs";
import { removeTemporaries } from "../engine/io/temporary.js";
import { skipsBadRecords } from "../engine/options.js";
import { builtFile } from "../formats/kernel.js";
import { type Call, parseCall } from "./call.js";
import { repairCommand } from "./repair.js";
import { print, report } from "./report.js";

async function dispatch(call: Call): Promise<void> {
  if (call.asks === "help") return print((await import("./help.js")).helpFor(call.command));
  if (call.asks === "version") {
    const { version } = JSON.parse(fs.readFileSync(builtFile("../package.json"), "utf8")) as {
      version: string;
    };
    return print(`${version}\n`);
  }
  switch (call.command) {
    case "repair":
      return repairCommand(call);
    case "eval":
      return (await import("./eval.js")).evalCommand(call);
    case "explain":
      return (await import("./explain.js")).explainCommand(call);
    case "functions":
      return print((await import("./functions.js")).functionsCommand(call.positionals[0]));
    case "profile":
      return (await import("./profile.js")).profileCommand(call);
    case "sql":
      return (await import("./sql.js")).sqlCommand(call);
    case "spark":
      return (await import("./spark.js")).sparkCommand(call);
    case "completion":
      return (await import("./completion.js")).complete(["completion"]);
  }
}

export async function main(argv: readonly string[]): Promise<void> {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    // Dying of the same signal tells the shell that the run was interrupted.
    process.once(signal, () => {
      removeTemporaries();
      process.kill(process.pid, signal);
    });
  }
  if (argv[0] === "--get-yargs-completions") return (await import("./completion.js")).complete(argv);
  let couldSkip = false;
  try {
    const call = parseCall(argv);
    couldSkip = call.command === "repair" && !skipsBadRecords(call.flags);
    await dispatch(call);
  } catch (error) {
    process.exitCode = report(error, couldSkip);
  }
}
