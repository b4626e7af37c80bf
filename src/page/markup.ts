/** HTML that is safe to write out. Only the `markup` tag makes it, so data cannot become an element. */
class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };

type Interpolated = Markup | string | number | false | readonly Interpolated[];

function write(part: Interpolated): string {
  if (part instanceof Markup) return part.text;
  if (typeof part === "object") return part.map(write).join("");
  return part === false ? "" : String(part).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** Escapes every value that is not markup already. The template's own line ends and indents are dropped. */
export const markup = (template: TemplateStringsArray, ...parts: Interpolated[]): Markup =>
  new Markup(template.map((text, at) => text.replace(/\n\s*/g, "") + write(parts[at] ?? "")).join(""));
