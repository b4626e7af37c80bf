// One table of cases for null tokens, which every format and Spark must agree on.
export const TOKENS = ["NA", " n/a ", "?\t"];
export const TOKEN_FLAGS = TOKENS.flatMap((token) => ["--null", token]);

const NULLS = ["NA", " NA ", "NA  ", "n/a", "  n/a", "?\t", " ?\t "];
const VALUES = ["NA\t", "\tNA", "NA\u00a0", "NA\u3000", "na", "N A", "NAN", "?"];

export const TOKEN_RECORDS = [
  ...NULLS.map((v) => ({ v, isNull: true })),
  ...VALUES.map((v) => ({ v, isNull: false })),
];
