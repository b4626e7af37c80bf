import { CASES } from "../../kernel/assembly/layout.js";
import type { SpanMemory } from "../../kernel/span-memory.js";
import { type Code, joined, js } from "../code.js";
import { constantAt, type Intrinsic, type Intrinsics, type Site } from "./intrinsic.js";

const PIECES_A_CALL = 3;

/** Fills the kernel's table of cases, unless that is done. It waits for text that needs it, and gives 0. */
function learnCases({ words }: SpanMemory): number {
  if (words[(CASES >> 2) + 1] !== 0) return 0;
  for (let code = 1; code < 0x800; code++) {
    const letter = String.fromCharCode(code);
    // A letter must keep its size in bytes. The small sigma depends on its place in a word.
    const [upper, lower] = [letter.toUpperCase(), letter === "Σ" ? "" : letter.toLowerCase()].map(
      (changed) =>
        changed.length === 1 && Buffer.byteLength(changed) === Buffer.byteLength(letter)
          ? changed.charCodeAt(0)
          : 0,
    );
    words[(CASES >> 2) + code] = upper | (lower << 16);
  }
  return 0;
}

const changingCase =
  (toLower: boolean) =>
  ([text]: readonly Code[], { kernel, register, refer, spans }: Site): Code =>
    js`(${kernel.changeCase}(${register}, ${text}, ${+toLower}) || ${refer(learnCases)}(${refer(spans)}))`;

const substring: Intrinsic = ([text, position, count], { kernel, register }) =>
  js`${kernel.substring}(${register}, ${text}, ${position}, ${count ?? 2 ** 31 - 1})`;

const trimming =
  (atStart: boolean, atEnd: boolean): Intrinsic =>
  (args, site) => {
    const characters = args.length === 1 ? " " : constantAt<string>(site, 0);
    const handle = characters && /^[\0-\x7f]{1,16}$/.test(characters) && site.text(characters);
    if (!handle) return undefined;
    return js`${site.kernel.trim}(${site.register}, ${args[args.length - 1]}, ${handle}, ${+atStart}, ${+atEnd})`;
  };

const padding =
  (atStart: boolean): Intrinsic =>
  ([text, count, given], { kernel, register, text: handleOf }) => {
    const filler = given ?? handleOf(" ");
    return filler && js`${kernel.pad}(${register}, ${text}, ${count}, ${filler}, ${+atStart})`;
  };

/** Handle 0 is the empty text as a separator, and null as a piece. */
function join(separator: Code, pieces: readonly Code[], { kernel, register }: Site): Code {
  let code = js`${register}`;
  for (let at = 0; at === 0 || at < pieces.length; at += PIECES_A_CALL) {
    const some = Array.from({ length: PIECES_A_CALL }, (_, index) => js`${pieces[at + index] ?? 0} ?? 0`);
    code = js`${kernel.join}(${code}, ${Math.sign(at)}, ${separator}, ${joined(some)})`;
  }
  return code;
}

const liking =
  (ignoresCase: boolean): Intrinsic =>
  ([text], site) => {
    const { call, kernel, register } = site;
    const given = constantAt<string>(site, 1);
    const pattern = ignoresCase ? given?.toLowerCase() : given;
    const handle =
      pattern !== undefined && call.args.length === 2 && !pattern.includes("\\") && site.text(pattern);
    if (!handle) return undefined;
    if (!ignoresCase) return js`${kernel.like}(${text}, ${handle})`;
    return js`(${changingCase(true)([text], site)} ? ${kernel.like}(${register}, ${handle}) : NaN)`;
  };

export const STRINGS: Intrinsics = {
  upper: changingCase(false),
  lower: changingCase(true),
  trim: trimming(true, true),
  ltrim: trimming(true, false),
  rtrim: trimming(false, true),
  length: ([text], { kernel }) => js`${kernel.length}(${text})`,
  substring,
  substr: substring,
  left: ([text, count], site) => substring([text, js`1`, count], site),
  right: ([text, count], site) => substring([text, js`-${count}`, count], site),
  lpad: padding(true),
  rpad: padding(false),
  replace: ([text, search, replacement], { kernel, register }) =>
    js`${kernel.replace}(${register}, ${text}, ${search}, ${replacement ?? 0})`,
  split_part: ([text, delimiter, place], { kernel, register }) =>
    js`${kernel.splitPart}(${register}, ${text}, ${delimiter}, ${place})`,
  concat: (pieces, site) => join(js`0`, pieces, site),
  concat_ws: ([separator, ...pieces], site) =>
    js`(${separator} === null ? 0 : ${join(separator, pieces, site)})`,
  startswith: ([text, part], { kernel }) => js`${kernel.hasAffix}(${text}, ${part}, 0)`,
  endswith: ([text, part], { kernel }) => js`${kernel.hasAffix}(${text}, ${part}, 1)`,
  contains: ([text, part], { kernel }) => js`${kernel.contains}(${text}, ${part})`,
  like: liking(false),
  ilike: liking(true),
};
