/** How many lines a record spans, given its text without its last line end. */
export function linesIn(text: string): number {
  let count = 1;
  for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) count++;
  return count;
}
