// Compiles the JavaScript source that functions/regex/ makes into the instructions of assembly/regex-layout.ts.
import { edgeOfWord, LAST_LINE_END } from "../functions/regex/anchors.js";
import * as layout from "./assembly/regex-layout.js";

const MAX_INSTRUCTIONS = 256;
const UNBOUNDED = 2 ** 30;
const ASCII_CLASS = /^\[(?:[\w -]|\\[tnrfvdw]|\\u\{[0-7]?[\da-f]\})*\]$/;
const NOT_FOR_KERNEL = Symbol("the kernel has no instruction for it");

/** `set` is a character class, in JavaScript's syntax. */
type Instruction = readonly [kind: number, first?: number, second?: number, set?: string];

interface Fragment {
  readonly code: readonly Instruction[];
  /** The classes of the characters that it can start with. */
  readonly starts: readonly string[];
  readonly mayBeEmpty: boolean;
}

const EMPTY: Fragment = { code: [], starts: [], mayBeEmpty: true };

const ANCHORS: readonly (readonly [source: string, instruction: Instruction])[] = [
  [LAST_LINE_END, [layout.LAST_LINE_END]],
  [edgeOfWord(true), [layout.WORD_EDGE, 1, 0, "\\w"]],
  [edgeOfWord(false), [layout.WORD_EDGE, 0, 0, "\\w"]],
  ["^", [layout.TEXT_START]],
  ["$", [layout.TEXT_END]],
];

function limited(code: readonly Instruction[]): readonly Instruction[] {
  if (code.length > MAX_INSTRUCTIONS) throw NOT_FOR_KERNEL;
  return code;
}

const followedBy = (a: Fragment, b: Fragment): Fragment => ({
  code: limited([...a.code, ...b.code]),
  starts: a.mayBeEmpty ? [...a.starts, ...b.starts] : a.starts,
  mayBeEmpty: a.mayBeEmpty && b.mayBeEmpty,
});

const either = (a: Fragment, b: Fragment): Fragment => ({
  code: limited([
    [layout.EITHER, 1, a.code.length + 2],
    ...a.code,
    [layout.JUMP, b.code.length + 1],
    ...b.code,
  ]),
  starts: [...a.starts, ...b.starts],
  mayBeEmpty: a.mayBeEmpty || b.mayBeEmpty,
});

function repeated(body: Fragment, least: number, most: number, isLazy: boolean): Fragment {
  const [kind, first, second, set] = body.code[0] ?? [];
  if (!isLazy && body.code.length === 1 && kind === layout.RUN && first === 1 && second === 1)
    return { ...body, code: [[layout.RUN, least, most, set]], mayBeEmpty: least === 0 };
  // JavaScript has a rule of its own for a round that matches nothing.
  if (body.mayBeEmpty) throw NOT_FOR_KERNEL;
  const optional = ({ code, starts }: Fragment): Fragment => ({
    code: [isLazy ? [layout.EITHER, code.length + 1, 1] : [layout.EITHER, 1, code.length + 1], ...code],
    starts,
    mayBeEmpty: true,
  });
  let result = EMPTY;
  if (most === UNBOUNDED)
    result = optional({ ...body, code: [...body.code, [layout.JUMP, -body.code.length - 1]] });
  else for (let round = least; round < most; round++) result = optional(followedBy(body, result));
  for (let round = 0; round < least; round++) result = followedBy(body, result);
  return result;
}

class Compiler {
  /** Group 0 is the whole match. */
  groups = 1;

  constructor(private rest: string) {}

  alternatives(): Fragment {
    let sequence = EMPTY;
    while (!/^(?:[|)]|$)/.test(this.rest)) sequence = followedBy(sequence, this.repetition());
    return this.take(/^\|/) ? either(sequence, this.alternatives()) : sequence;
  }

  private repetition(): Fragment {
    const atom = this.atom();
    const count = this.take(/^(?:([?*+])|\{(\d+)(,(\d*))?\})(\?)?/);
    if (!count) return atom;
    const [, sign, digits, range, upTo, lazy] = count;
    const least = Number(digits ?? sign === "+");
    const most = sign === "?" ? 1 : digits && !range ? least : Number(upTo || UNBOUNDED);
    if (least >= UNBOUNDED || most > UNBOUNDED) throw NOT_FOR_KERNEL;
    return repeated(atom, least, most, lazy !== undefined);
  }

  private atom(): Fragment {
    const anchor = ANCHORS.find(([source]) => this.rest.startsWith(source));
    if (anchor) {
      this.rest = this.rest.slice(anchor[0].length);
      return { ...EMPTY, code: [anchor[1]] };
    }
    const set = this.take(/^\[(?:\\.|[^\]\\])*\]/s)?.[0];
    if (set) return { code: [[layout.RUN, 1, 1, set]], starts: [set], mayBeEmpty: false };
    const opening = this.take(/^\((?:\?:|(?!\?))/)?.[0];
    if (!opening) throw NOT_FOR_KERNEL;
    const group = opening === "(" ? this.groups++ : 0;
    const body = this.alternatives();
    this.take(/^\)/);
    if (group === 0) return body;
    return { ...body, code: [[layout.SAVE, 2 * group], ...body.code, [layout.SAVE, 2 * group + 1]] };
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(this.rest);
    if (match) this.rest = this.rest.slice(match[0].length);
    return match;
  }
}

function encode(code: readonly Instruction[]): Buffer {
  const ascii = String.fromCharCode(...Array(128).keys());
  const bytes = Buffer.alloc(code.length * layout.INSTRUCTION_SIZE);
  code.forEach(([kind, first = 0, second = 0, set], index) => {
    const at = index * layout.INSTRUCTION_SIZE;
    [kind, first, second].forEach((word, place) => bytes.writeInt32LE(word, at + 4 * place));
    if (!set) return;
    for (const { index: member } of ascii.matchAll(new RegExp(set, "gu")))
      bytes[at + layout.SET + (member & 15)] |= 1 << (member >> 4);
  });
  return bytes;
}

/** Undefined for an expression that is long, looks around, refers back, or repeats what may be empty. */
export function regexProgram(source: string): Buffer | undefined {
  try {
    const compiler = new Compiler(source);
    const { code, starts, mayBeEmpty } = compiler.alternatives();
    if (compiler.groups > layout.MAX_GROUPS) return undefined;
    const isAscii = code.every(([, , , set]) => set === undefined || ASCII_CLASS.test(set));
    const traits = mayBeEmpty ? layout.MAY_BE_EMPTY : isAscii ? layout.SUITS_ANY_TEXT : 0;
    return encode([[layout.RUN, compiler.groups, traits, starts.join("|")], ...code, [layout.MATCH]]);
  } catch (signal) {
    if (signal !== NOT_FOR_KERNEL) throw signal;
    return undefined;
  }
}

/** Takes plain text, and the numbers of the groups between. */
export const replacementProgram = (parts: readonly (string | number)[]): Buffer =>
  Buffer.concat(
    parts.map((part) => (typeof part === "string" ? Buffer.from(part) : Buffer.of(layout.GROUP_MARK, part))),
  );
