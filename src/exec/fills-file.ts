import { damagedFills, type Fills, fillsText } from "../fills/fitted/format.js";
import { listInputs } from "../io/read/inputs.js";
import { statOf } from "../io/identity.js";
import type { ByteSink } from "../io/write/sink.js";
import type { Statement } from "../language/syntax.js";
import { type Fitting, fittingOf } from "../plan/logical/fitting.js";
import type { JobOptions } from "./options.js";

const PIECE_LENGTH = 1 << 16;

/** It is read as an input is, so that it may be compressed or a pipe. */
async function readJson(file: string): Promise<unknown> {
  if (statOf(file)?.isDirectory()) throw damagedFills("it is a folder", file);
  const [input] = await listInputs([file], { from: "json" });
  try {
    const content = await input.open();
    try {
      while (await content.feed.more());
      return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(content.feed.head));
    } catch (error) {
      const isBadText = error instanceof SyntaxError || error instanceof TypeError;
      throw isBadText ? damagedFills("it is not valid JSON", file) : error;
    } finally {
      await content.close();
    }
  } finally {
    await input.release();
  }
}

/** The fills that a job is given, as a file or as an object. */
export async function loadFills(
  statements: readonly Statement[],
  { useFills: file, fills, onNote: note }: JobOptions,
): Promise<Fitting> {
  return fittingOf(statements, file === undefined ? fills : await readJson(file), { file, note });
}

export async function writeFills(sink: ByteSink, fills: Fills): Promise<void> {
  let text = "";
  for (const piece of fillsText(fills)) {
    if ((text += piece).length < PIECE_LENGTH) continue;
    await sink.write(Buffer.from(text));
    text = "";
  }
  await sink.write(Buffer.from(text));
}
