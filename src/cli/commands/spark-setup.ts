// What `nullfix sql` and `nullfix spark` share.
import { refuseOption } from "../../exec/options.js";
import { formatOptionsOf } from "../../exec/options/format-options.js";
import type { CommandOptions } from "../../exec/options/registry.js";
import { withSetOptions } from "../../exec/options/set.js";
import { checkProgram, parseSources } from "../../exec/program.js";
import { withFunctions } from "../../exec/udf.js";
import { listInputs } from "../../io/read/inputs.js";
import type { Statement } from "../../language/syntax.js";
import { wantedColumns } from "../../plan/logical/names.js";
import { inspectInputs, type Inspection, type InspectOptions } from "../../spark/job/inspect.js";
import { untranslatable } from "../../spark/refusals.js";
import { type CommandLine, programOf } from "../arguments/command-line.js";
import { note } from "../display/messages.js";

export interface Prepared {
  readonly statements: readonly Statement[];
  readonly options: CommandOptions;
  readonly inputs: readonly string[];
  readonly inspecting: InspectOptions;
}

export async function prepare(call: CommandLine): Promise<Prepared> {
  const { program, inputs } = programOf(call);
  const flags = withSetOptions(program, call.flags, call.command);
  const { from, encoding, union = false, quiet, onError } = flags;
  if (onError === "skip") {
    refuseOption(
      "Spark cannot do --on-error skip.",
      "Leave such records out with `where` and the try_ functions.",
    );
  }
  if (flags.dialect !== undefined) {
    throw untranslatable(
      `Spark cannot read or write --dialect ${flags.dialect}.`,
      `Convert the file here first, as with \`nullfix '' INPUT --dialect ${flags.dialect} -o table.parquet\`.`,
    );
  }
  const statements = parseSources(program);
  const options = { ...(await withFunctions(flags)), onNote: quiet ? undefined : note };
  checkProgram(statements, options);
  const wanted = wantedColumns(statements);
  const inspecting = {
    from,
    encoding,
    union,
    options: formatOptionsOf(options),
    wanted,
    note: quiet ? () => {} : note,
  };
  return { statements, options, inputs, inspecting };
}

export function requireColumns(inspection: Inspection | undefined): Inspection {
  return (
    inspection ??
    refuseOption("The input is empty, so its columns are unknown.", "Name one with a header or a record.")
  );
}

export const inspectHere = async ({ inputs, inspecting }: Prepared): Promise<Inspection> =>
  requireColumns(await inspectInputs(await listInputs(inputs, inspecting), inspecting));

/** The same for a lookup table, to which the flags for reading do not apply. */
export const forLookup = (prepared: Prepared, path: string): Prepared => ({
  ...prepared,
  inputs: [path],
  inspecting: { union: false, options: formatOptionsOf({}), wanted: [], note: prepared.inspecting.note },
});
