/** One UTF-16 unit as `\uXXXX`, which JSON, Spark SQL and programs all read. */
export const unicodeEscape = (char: string): string =>
  `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
