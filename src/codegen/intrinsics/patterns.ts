import { NullfixError } from "../../core/errors.js";
import { Regex } from "../../functions/regex/regex.js";
import { replacementParts } from "../../functions/regex/replacement.js";
import { regexProgram, replacementProgram } from "../../kernel/regex-program.js";
import { type Code, js } from "../code.js";
import { constantAt, type Intrinsic, type Intrinsics, type Site } from "./intrinsic.js";

/** For a call whose second argument is a constant pattern that the kernel can match. `program` is the handle to that. */
const matching =
  (emit: (text: Code, program: number, regex: Regex, site: Site) => Code | undefined): Intrinsic =>
  ([text], site) => {
    const pattern = constantAt<string>(site, 1);
    if (pattern === undefined) return undefined;
    try {
      const regex = new Regex(pattern);
      const bytes = regexProgram(regex.source);
      const program = bytes && site.data(bytes);
      return program ? emit(text, program, regex, site) : undefined;
    } catch (error) {
      // The planned function reports a bad pattern, group or replacement, if a record reaches it.
      if (error instanceof NullfixError) return undefined;
      throw error;
    }
  };

export const PATTERNS: Intrinsics = {
  rlike: matching((text, program, _, { kernel }) => js`${kernel.regexTest}(${text}, ${program})`),
  regexp_extract: matching((text, program, regex, site) => {
    const group = site.call.args.length > 2 ? constantAt<number>(site, 2) : 1;
    if (group === undefined || group < 0 || group > regex.groupCount) return undefined;
    return js`${site.kernel.regexExtract}(${site.register}, ${text}, ${program}, ${regex.place(group)})`;
  }),
  regexp_replace: matching((text, program, regex, site) => {
    const given = constantAt<string>(site, 2);
    if (given === undefined || site.call.args.length > 3) return undefined;
    const parts = replacementParts(regex, given);
    // A backslash quotes one half of a character that takes two.
    if (parts.some((part) => typeof part === "string" && !part.isWellFormed())) return undefined;
    const replacement = site.data(replacementProgram(parts));
    if (!replacement) return undefined;
    return js`${site.kernel.regexReplace}(${site.register}, ${text}, ${program}, ${replacement})`;
  }),
};
