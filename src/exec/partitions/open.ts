import type { BlockRequest, Format, FormatOptions, Reader } from "../../formats/format.js";
import { FORMATS, loadFormat } from "../../formats/registry.js";
import { NullfixError, withDetails } from "../../core/errors.js";
import type { Input, OpenInput } from "../../io/read/inputs.js";
import { refuseOption } from "../options.js";

/** An input whose format is known and whose head has been read. */
export interface OpenedInput {
  readonly input: Input;
  readonly content: OpenInput;
  readonly format: Format;
  readonly reader: Reader;
  close(): Promise<void>;
}

export interface OpenRequest {
  readonly options: FormatOptions;
  /** The column names that the program uses. */
  readonly wanted: readonly string[];
  readonly isQuiet?: boolean;
  note(message: string): void;
}

/** Names the input, and for a fault in its data the line, in an error that does not say where it arose. */
export function withLocation(error: unknown, file: string, line?: number): unknown {
  if (
    !(error instanceof NullfixError) ||
    error.blame === "program" ||
    (error.file !== undefined && error.file !== file)
  )
    return error;
  return withDetails(error, { file, line: error.blame === "data" ? line : undefined });
}

export async function openInput(
  input: Input,
  { options, wanted, isQuiet, note }: OpenRequest,
): Promise<OpenedInput> {
  const content = await input.open(note);
  try {
    if (options.columns && FORMATS[content.format].hasSchema) {
      refuseOption(
        `--columns does not go with ${FORMATS[content.format].title}, which names its own.`,
        "Leave it out. To choose or rename columns, use select.",
      );
    }
    if (options.records && !FORMATS[content.format].hasOpenRecords && content.feed.head.length > 0) {
      refuseOption(
        `--records is for JSON, and ${input.name} is read as ${FORMATS[content.format].title}.`,
        "Leave it out, or add --from json.",
      );
    }
    const format = await loadFormat(content.format, options);
    const { name, folders, spill } = input;
    const reader = await format.open(
      {
        name,
        format: content.format,
        feed: content.feed,
        file: () => content.file(),
        folders,
        wanted,
        spill,
        isQuiet,
        note,
      },
      options,
    );
    let closing: Promise<void> | undefined;
    const close = async (): Promise<void> => {
      await content.close();
      await reader.close?.();
    };
    return { input, content, format, reader, close: () => (closing ??= close()) };
  } catch (error) {
    await content.close();
    throw withLocation(error, input.name);
  }
}

/** Blocks for a caller that is done with each before it asks for the next, so that one memory serves them all. */
export function reusedMemory(size: number): BlockRequest {
  let memory = new Uint8Array(0);
  return {
    size,
    allocate: (wanted) => (wanted <= memory.length ? memory : (memory = new Uint8Array(wanted))),
  };
}
