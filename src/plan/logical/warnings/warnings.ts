import { NullfixError, programError, type SourceSpan } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import { FILL_METHODS } from "../../../fills/registry.js";

/** A note about a program that is legal but almost surely a mistake. It has an error's parts, so it can be thrown. */
export type Warning = NullfixError;

export const warning = (code: string, message: string, hint: string, span?: SourceSpan): Warning =>
  programError(code, message, { hint, span });

const NONE: readonly number[] = [];

/** The warnings of one plan. Some are certain at once, and some only when the records bear them out. */
export class Warnings {
  readonly certain: Warning[] = [];
  /** Warnings that hold if some record has a key, by that key. */
  readonly ifKeyExists = new Map<string, Warning>();
  /** Warnings that a step raises when it meets a record that shows the mistake. */
  readonly conditional: Warning[] = [];
  private readonly raised = new Set<number>();

  /** Gives the function by which a step raises the warning. */
  whenRaised(possible: Warning): () => void {
    const index = this.conditional.push(possible) - 1;
    return () => this.raise(index);
  }

  raise(index: number): void {
    this.raised.add(index);
  }

  /** The places in `conditional` of the warnings that were raised since the last call, after `earlier`. */
  takeRaised(earlier: readonly number[] = NONE): readonly number[] {
    if (this.raised.size === 0) return earlier;
    const raised = [...earlier, ...this.raised];
    this.raised.clear();
    return raised;
  }
}

export interface WarningOptions {
  readonly onNote?: (message: string) => void;
  readonly failOnWarning?: boolean;
  /** Whether the input is about to be replaced, and the user has not said to go on regardless. */
  readonly protectsInput?: boolean;
}

/** Tells the user each note and warning once, or throws a warning where the options make it an error. */
export class WarningReporter {
  private readonly reported = new Set<string>();

  constructor(private readonly options: WarningOptions) {}

  /** Reports what is known before any record is read. */
  start({ notes, warnings }: { notes: readonly string[]; warnings: Warnings }): void {
    for (const note of notes) this.note(note);
    for (const each of warnings.certain) this.warn(each);
  }

  note(message: string): void {
    if (this.reported.has(message)) return;
    this.reported.add(message);
    this.options.onNote?.(message);
  }

  /** `file` is the input whose records showed the mistake. */
  warn({ code, message, hint, span }: Warning, file?: string): void {
    const { failOnWarning, protectsInput } = this.options;
    if (failOnWarning) throw programError(code, message, { hint, span, file });
    if (protectsInput) {
      const remedy = `${hint}\nThe input is left as it was. If the program is right as it stands, add --force.`;
      throw programError(code, message, { hint: remedy, span, file });
    }
    this.note(`${file === undefined ? "" : `${file}: `}Warning: ${message} ${hint}`);
  }

  /** Reports the keys that the program read and no record had. */
  unseenKeys(names: readonly string[], file?: string): void {
    if (names.length === 0) return;
    const listed = names.map(printName).join(", ");
    const which = names.length === 1 ? `key ${listed}, so it was` : `keys ${listed}, so they were`;
    const message = `No record has the ${which} read as null.`;
    const method = FILL_METHODS.find((name) => names.includes(name));
    const hint = method
      ? `To fill by that method, write fill COLUMNS ${method}, without \`with\`.`
      : "Keys must match exactly, in case too.";
    if (this.options.failOnWarning) throw programError("UNSEEN_KEY", message, { hint, file });
    this.note(`${message} ${hint}`);
  }

  /** Says so if a run read records and wrote none. */
  emptyResult(read: number, written: number, rejected: number): void {
    if (read === 0 || written > 0) return;
    const outcome = rejected === 0 ? "dropped" : rejected === read ? "rejected" : "dropped or rejected";
    this.note(`Every record was ${outcome} (${read} in all), so the output has none.`);
  }
}
