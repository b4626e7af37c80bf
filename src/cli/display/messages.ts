import fs from "node:fs";
import { NullfixError, type SourceSpan } from "../../core/errors.js";
import { ClosedPipe } from "../../io/system-error.js";
import { standardOutput } from "../../io/write/outputs.js";
import { visible } from "../../core/wording.js";
import { skipAdvice } from "../skip-advice.js";

const STDERR = 2;
/** How much of a long line of the program is shown on each side of the mark. */
const CONTEXT = 36;

/** Writes to standard error. A failure there has nowhere to be reported. */
export function printError(text: string): void {
  try {
    const bytes = Buffer.from(text);
    for (let done = 0; done < bytes.length;) done += fs.writeSync(STDERR, bytes, done);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EAGAIN") process.stderr.write(text);
  }
}

export const note = (message: string): void => printError(`nullfix: ${visible(message)}\n`);

export const print = (text: string): Promise<void> => standardOutput().write(Buffer.from(text));

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;

/** The line of the program, with a mark under the place. */
function marked({ source: { text }, start, end }: SourceSpan): string[] {
  const clean = (part: string): string => visible(part.replaceAll("\t", " "));
  const widthOf = (part: string): number => part.replace(WIDE, "  ").length;
  const before = /[^\r\n]*$/.exec(text.slice(Math.max(0, start - CONTEXT - 1), start))?.[0] ?? "";
  const after = /^[^\r\n]*/.exec(text.slice(start, start + CONTEXT * 2))?.[0] ?? "";
  const prefix = clean(before.length > CONTEXT ? `…${before.slice(2)}` : before);
  const shown = after.slice(0, CONTEXT * 2 + 2 - prefix.length);
  const cut = text.length > start + shown.length && !"\r\n".includes(text[start + shown.length]);
  return [
    `${prefix}${clean(shown)}${cut ? "…" : ""}`,
    " ".repeat(widthOf(prefix)) + "^".repeat(Math.max(1, widthOf(clean(shown.slice(0, end - start))))),
  ];
}

function placeOf({ file, line, span }: NullfixError): string {
  if (file !== undefined) return line === undefined ? `${file}: ` : `${file}:${line}: `;
  if (span?.source.file === undefined) return "";
  return `${span.source.file}:${span.source.text.slice(0, span.start).split(/\r\n|\r|\n/).length}: `;
}

function describeError(error: NullfixError, more?: string): string {
  const details = [
    ...(error.span ? marked(error.span) : []),
    ...[error.hint, more].flatMap((text) => text?.split("\n").map(visible) ?? []),
  ];
  return [
    `nullfix: ${visible(`${placeOf(error)}[${error.code}] ${error.message}`)}`,
    ...details.map((line) => `  ${line}`),
    "",
  ].join("\n");
}

/** Says what went wrong, and gives the exit code. With `couldSkip`, a stray bad record comes with the way to skip it. */
export function printFailure(error: unknown, couldSkip = false): number {
  if (!(error instanceof NullfixError)) {
    const what = visible(String(error));
    printError(
      `nullfix: [INTERNAL_ERROR] ${what}\n  This is a fault in nullfix. Please report it, with the command that you ran.\n`,
    );
    return 1;
  }
  if (error instanceof ClosedPipe) return 0;
  printError(describeError(error, couldSkip ? skipAdvice(error) : undefined));
  return error.blame === "program" ? 2 : 1;
}
