/** JavaScript source. It can be made only from this project's own templates, so data cannot become syntax. */
class Code {
  constructor(readonly source: string) {}
}
export type { Code };

/** What a template takes. Text is not among these: it enters through `quoted`, or `Unit.refer`. */
export type Piece = Code | number | boolean | null | readonly Piece[];

function sourceOf(piece: Piece): string {
  if (piece instanceof Code) return piece.source;
  if (Array.isArray(piece)) return piece.map(sourceOf).join("\n");
  if (typeof piece === "number") return Object.is(piece, -0) ? "(-0)" : piece < 0 ? `(${piece})` : `${piece}`;
  if (typeof piece === "boolean" || piece === null) return `${piece}`;
  throw new TypeError(`Generated code cannot hold a ${typeof piece}.`);
}

/** A fragment of code. An array of pieces gives one a line. */
export function js(template: TemplateStringsArray, ...pieces: readonly Piece[]): Code {
  return new Code(template.reduce((source, text, index) => source + sourceOf(pieces[index - 1]) + text));
}

export const joined = (pieces: readonly Piece[], separator: Code = js`, `): Code =>
  new Code(pieces.map(sourceOf).join(separator.source));

/** Text as a string literal. */
export const quoted = (text: string): Code => new Code(JSON.stringify(text));

let generationAllowed: boolean | undefined;

/** False under `--disallow-code-generation-from-strings`, or a page's content security policy. */
export function canGenerate(): boolean {
  try {
    return (generationAllowed ??= new Function("return true")() as boolean);
  } catch {
    return (generationAllowed = false);
  }
}

let recording: string[] | undefined;

/** From now on, adds the source of everything that is compiled to this list, for `explain --code`. */
export function recordCode(list: string[]): void {
  recording = list;
}

/** One piece of generated code, with the values that it refers to. */
export class Unit {
  private readonly references = new Map<unknown, Code>();

  /** A name under which the code sees `value`. */
  refer(value: unknown): Code {
    let name = this.references.get(value);
    if (!name) this.references.set(value, (name = js`r${this.references.size}`));
    return name;
  }

  /** Runs `body`, which returns the function that is wanted. */
  compile<T>(body: Code): T {
    const names = [...this.references.values()].map(
      (name, index) => js`const ${name} = references[${index}];`,
    );
    const { source } = js`"use strict";\n${names}\n${body}`;
    recording?.push(source);
    return new Function("references", source)([...this.references.keys()]) as T;
  }
}
