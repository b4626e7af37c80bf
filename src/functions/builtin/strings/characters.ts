// Spark counts the characters of a string in code points, and JavaScript in UTF-16 units.

const SURROGATE = /[\ud800-\udfff]/;

const widthAt = (text: string, at: number): number => ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1);

export function countCharacters(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let at = 0; at < text.length; at += widthAt(text, at)) count++;
  return count;
}

/** The characters from `start` up to `end`, neither of which is negative. */
export function sliceCharacters(text: string, start: number, end: number): string {
  if (!SURROGATE.test(text)) return text.slice(start, end);
  const skip = (at: number, count: number): number => {
    for (; count > 0 && at < text.length; count--) at += widthAt(text, at);
    return at;
  };
  const from = skip(0, start);
  return text.slice(from, skip(from, end - start));
}

export function trimStart(text: string, characters: string): string {
  let at = 0;
  while (at < text.length) {
    const end = at + widthAt(text, at);
    if (!characters.includes(text.slice(at, end))) break;
    at = end;
  }
  return text.slice(at);
}

export function trimEnd(text: string, characters: string): string {
  let at = text.length;
  while (at > 0) {
    const start = at > 1 ? at - widthAt(text, at - 2) : 0;
    if (!characters.includes(text.slice(start, at))) break;
    at = start;
  }
  return text.slice(0, at);
}
