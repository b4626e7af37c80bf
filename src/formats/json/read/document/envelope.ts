import { dataError, type NullfixError, quoteForMessage, withDetails } from "../../../../core/errors.js";
import type { Spill } from "../../../../fills/spill.js";
import type { Feed } from "../../../feed.js";
import { LETTER_N, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from "../../bytes.js";
import { HeldBytes } from "../../held-bytes.js";
import { excerpt, malformed, strayTextCause } from "../scanning/malformed.js";
import { type DocumentPath, printDocumentPath } from "./path.js";
import { DocumentScanner } from "./scanner.js";
import { recordsFlags } from "./wrapped.js";

const KINDS: Readonly<Record<number, string>> = {
  [OPEN_OBJECT]: "an object",
  [QUOTE]: "a string",
  [LETTER_N]: "null",
};

/** `arrays` are those of objects that the document does have. */
function noArray(message: string, arrays: readonly DocumentPath[]): NullfixError {
  const hint = arrays.some((path) => path.length === 0)
    ? "The document is itself an array of records, which needs no --records."
    : arrays.length > 0
      ? `Did you mean ${recordsFlags(arrays)}?`
      : "Give the keys that lead to the array of records, as in --records data.items. They must match in case too.";
  return dataError("RECORDS_NOT_FOUND", message, { hint });
}

/** The document around the array that `--records` names. */
export class Envelope {
  /** What stands before the array's "[", and after its "]". */
  readonly before: HeldBytes;
  readonly after: HeldBytes;
  private readonly scanner: DocumentScanner;
  private readonly name: string;

  constructor(
    private readonly feed: Feed,
    private readonly path: DocumentPath,
    spill: Spill,
  ) {
    [this.before, this.after] = [new HeldBytes(spill), new HeldBytes(spill)];
    this.scanner = new DocumentScanner(path);
    this.name = printDocumentPath(path);
  }

  /** Takes the feed up to the array, and gives the number of line feeds before it. */
  async readBefore(): Promise<number> {
    const { feed, scanner, name } = this;
    const stop = await this.read(this.before);
    const line = scanner.lines + 1;
    if (stop === "target" && feed.head[0] === OPEN_ARRAY) return scanner.lines;
    if (stop === "target") {
      const kind = KINDS[feed.head[0]] ?? "a single value";
      const inner = new DocumentScanner();
      inner.scan(feed.head);
      const arrays = [...inner.arrays.map((rest) => [...this.path, ...rest]), ...scanner.arrays];
      throw withDetails(noArray(`${name} is ${kind}, not an array.`, arrays), { line });
    }
    if (scanner.ended) throw noArray(`The document has no ${name}.`, scanner.arrays);
    throw withDetails(this.damage(stop), { line });
  }

  /** Takes all that follows the array, of which `start` has left the feed already. */
  async readAfter(start: Uint8Array): Promise<void> {
    this.feed.putBack(start);
    const stop = await this.read(this.after);
    if (stop === "target")
      throw malformed(`The document has ${this.name} twice.`, "Take one out, or give it another key.");
    if (stop === "fault" || !this.scanner.ended) throw this.damage(stop);
  }

  private async read(held: HeldBytes): Promise<"target" | "fault" | "more"> {
    const { feed } = this;
    for (;;) {
      const { at, stop } = this.scanner.scan(feed.head);
      held.add(feed.take(at));
      if (stop !== "more" || !(await feed.more())) return stop;
    }
  }

  private damage(stop: "fault" | "more"): NullfixError {
    if (stop === "more")
      return malformed("The input ends before its document does.", "It may have been cut short.");
    const { head } = this.feed;
    const text = excerpt(head, 0, head.length);
    const [found, cause] = [quoteForMessage(text), strayTextCause(text)];
    return this.scanner.ended
      ? malformed(
          `The document has ended, but ${found} follows it.`,
          cause ??
            "--records reads one document from each input. Put each in a file of its own, as split -l 1 does with lines, and name their folder.",
        )
      : malformed(
          `The document is not valid JSON at ${found}.`,
          cause ?? "Mend it, or the program that wrote it.",
        );
  }
}
