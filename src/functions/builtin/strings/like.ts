import { type NullfixError, programError, quoteForMessage } from "../../../core/errors.js";
import { escaped } from "../../regex/character-set.js";

function strayEscape(pattern: string, escape: string, atEnd: boolean): NullfixError {
  const fault = atEnd ? "ends with its escape" : "escapes a character that is not special";
  return programError("INVALID_FORMAT", `The LIKE pattern ${quoteForMessage(pattern)} ${fault}.`, {
    hint: `Only _, % and ${escape} can follow ${escape}. Double it to match it, or choose another with ESCAPE.`,
  });
}

/** The segmentes between the `%`s, each as a regular expression of fixed length. */
function segmentsOf(pattern: string, escape: string): string[] {
  const segments = [""];
  const characters = Array.from(pattern);
  for (let at = 0; at < characters.length; at++) {
    const quoted = characters[at] === escape;
    const character: string | undefined = characters[quoted ? ++at : at];
    if (quoted && character !== "_" && character !== "%" && character !== escape) {
      throw strayEscape(pattern, escape, character === undefined);
    }
    if (!quoted && character === "%") segments.push("");
    else
      segments[segments.length - 1] +=
        !quoted && character === "_" ? "." : escaped(character.codePointAt(0)!);
  }
  return segments;
}

/**
 * Each segment is matched at the first place where it fits, and never tried again, since a later place can
 * only leave less room for the rest. The time is at most the text's length times the pattern's.
 */
export function compileLike(pattern: string, escape: string): (text: string) => boolean {
  const segments = segmentsOf(pattern, escape);
  const last = segments.length - 1;
  const searches = segments.flatMap((source, index) =>
    source === "" && last > 0
      ? []
      : new RegExp(index === last ? `${source}$` : source, index === 0 ? "suy" : "sug"),
  );
  return (text) => {
    let at = 0;
    for (const search of searches) {
      search.lastIndex = at;
      if (!search.test(text)) return false;
      at = search.lastIndex;
    }
    return true;
  };
}
