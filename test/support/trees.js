/** A syntax tree without its places in the text. */
export const bare = (tree) =>
  JSON.parse(JSON.stringify(tree, (key, value) => (key === "span" ? undefined : value)));

/** What the work throws. It fails if nothing is thrown. */
export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}

/** The text that an error marks. */
export const marked = ({ span }) => span.source.text.slice(span.start, span.end);
