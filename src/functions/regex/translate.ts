// Java's regular expressions in JavaScript's syntax. Whatever would change its meaning is refused.
import { anyCharacter, readAnchor } from "./anchors.js";
import { sourceOf } from "./character-set.js";
import { readSet } from "./characters.js";
import { RegexCursor } from "./cursor.js";
import { shorthand } from "./properties.js";

export interface TranslatedRegex {
  readonly source: string;
  /** For each of Java's groups, its number in `source`. */
  readonly places: readonly number[];
  readonly names: ReadonlyMap<string, number>;
  /** Groups that a repetition can pass by. Java then keeps what they held before, and JavaScript forgets it. */
  readonly skippableGroups: ReadonlySet<number>;
}

/** Until all is read, a group opens with `(«id»` and is referred to by `‹id›`, since helpers shift the numbers. */
interface Fragment {
  readonly source: string;
  /** Whether it can match nothing: not at all, as a last resort, or in preference to something. */
  readonly empty: "never" | "last" | "first";
}

const MAX_DEPTH = 200;
const BREAK = `[${shorthand("v", false)}]`;

class Translator {
  readonly names = new Map<string, number>();
  readonly skippableGroups = new Set<number>();
  groups = 0;
  /** The groups that have matched, by whichever way this place is reached. */
  private certain = new Set<number>();
  private helpers = 0;
  private depth = 0;
  private behind = false;

  constructor(private readonly cursor: RegexCursor) {}

  alternatives(): Fragment {
    const before = this.certain;
    const pieces: Fragment[] = [];
    do {
      this.certain = new Set(before);
      pieces.push(this.sequence());
    } while (this.cursor.take(/^\|/));
    if (pieces.length > 1) this.certain = before;
    const first = pieces.findIndex((piece) => piece.empty !== "never");
    const empty = first < 0 ? "never" : first < pieces.length - 1 ? "first" : pieces[first].empty;
    return { source: pieces.map((piece) => piece.source).join("|"), empty };
  }

  private sequence(): Fragment {
    let source = "";
    let empty: Fragment["empty"] = "last";
    while (!this.cursor.take(/^(?=[|)]|$)/)) {
      const flags = this.cursor.take(/^\(\?([idmsuxU]*)(?:-([idmsuxU]*))?\)/);
      if (flags) {
        this.setFlags(flags);
        continue;
      }
      const piece = this.repetition();
      source += piece.source;
      if (empty !== "never" && piece.empty !== "last") empty = piece.empty;
    }
    return { source, empty };
  }

  private setFlags([, on = "", off = ""]: readonly string[]): void {
    this.cursor.flags = [...new Set(this.cursor.flags + on)].filter((flag) => !off.includes(flag)).join("");
  }

  private repetition(): Fragment {
    const { cursor } = this;
    const before = new Set(this.certain);
    const firstGroup = this.groups + 1;
    const atom = this.atom();
    const match = cursor.take(/^(?:[?*+]|\{(\d+)(,(\d*))?\})/);
    if (!match) return atom;
    const modifier = cursor.take(/^[?+]/)?.[0];
    const fewest = Number(match[1] ?? (match[0] === "+" ? 1 : 0));
    const most = match[0] === "?" ? 1 : match[1] && !match[2] ? fewest : Number(match[3] || Infinity);
    if (most < fewest || fewest >= 2 ** 31) cursor.invalid(`has the impossible count ${match[0]}`);
    // JavaScript never lets an optional round match nothing, and Java lets it and stops.
    if (atom.empty === "first" && most > fewest)
      cursor.unsupported("a repeated group that prefers to match nothing");
    for (let group = firstGroup; most > 1 && group <= this.groups; group++) {
      if (!this.certain.has(group) || (atom.empty !== "never" && most > fewest))
        this.skippableGroups.add(group);
    }
    if (fewest === 0) this.certain = before;
    const source = `(?:${atom.source})${match[0]}${modifier === "?" ? "?" : ""}`;
    const empty = fewest > 0 ? atom.empty : modifier === "?" ? "first" : "last";
    return modifier === "+" ? this.atomic({ source, empty }) : { source, empty };
  }

  /** A lookahead never gives back what it took, so matching its text again is an atomic group. */
  private atomic({ source, empty }: Fragment): Fragment {
    if (this.behind) this.cursor.unsupported("a possessive or atomic part in a lookbehind");
    const id = -++this.helpers;
    return { source: `(?=(«${id}»${source}))‹${id}›`, empty: empty === "never" ? empty : "last" };
  }

  private atom(): Fragment {
    const { cursor } = this;
    const anchor = readAnchor(cursor);
    if (anchor) return { source: anchor, empty: "last" };
    if (cursor.take(/^\(/)) return this.group();
    if (cursor.take(/^\./)) return { source: anyCharacter(cursor), empty: "never" };
    // Java gives back the LF of a CRLF, unless the line break is repeated.
    if (cursor.take(/^\\R(?=[?*+{])/)) return { source: `(?:\\r\\n|(?!\\r\\n)${BREAK})`, empty: "never" };
    if (cursor.take(/^\\R/)) return { source: `(?:\\r\\n|${BREAK})`, empty: "never" };
    let match;
    if ((match = cursor.take(/^\\(?:([1-9])|k<(\w+)>)/))) return this.reference(match);
    if ((match = cursor.take(/^\\(?:[GX]|b\{g\})/))) cursor.unsupported(match[0]);
    if (cursor.take(/^\{\d+(?:,\d*)?\}/))
      cursor.unsupported("a count that follows nothing, or another count");
    if ((match = cursor.take(/^[?*+{]/))) cursor.invalid(`has a ${match[0]} that repeats nothing`);
    return { source: sourceOf(readSet(cursor)), empty: "never" };
  }

  private reference([, digit, name]: readonly string[]): Fragment {
    const { cursor } = this;
    let group = digit
      ? Number(digit)
      : (this.names.get(name) ?? cursor.invalid(`has no group called ${name}`));
    // Java takes a further digit only while the number is still that of a group.
    for (let next; digit && (next = cursor.takeRaw(/^(?=(\d))/)); cursor.takeRaw(/^\d/)) {
      if (group * 10 + Number(next[1]) > this.groups) break;
      group = group * 10 + Number(next[1]);
    }
    if (cursor.has("i"))
      cursor.unsupported("a back reference that ignores case", "Apply lower to the text instead.");
    if (!this.certain.has(group) || this.skippableGroups.has(group) || this.behind) {
      cursor.unsupported(
        "a back reference to a group that may not have matched",
        "Write (a?) in place of (a)?.",
      );
    }
    return { source: `‹${group}›`, empty: "last" };
  }

  private group(): Fragment {
    const { cursor, behind } = this;
    const { flags } = cursor;
    const opening = cursor.take(/^\?(?:<?[=!]|>|<([a-zA-Z][a-zA-Z\d]*)>|([idmsuxU]*)(?:-([idmsuxU]*))?:)/);
    if (!opening && cursor.take(/^\?/)) cursor.invalid("has an unknown kind of group");
    const [kind = "", name, on, off] = opening ?? [];
    const group = !opening || name ? ++this.groups : 0;
    if (name && this.names.has(name)) cursor.invalid(`has two groups called ${name}`);
    if (name) this.names.set(name, group);
    if (++this.depth > MAX_DEPTH) cursor.unsupported(`groups nested more than ${MAX_DEPTH} deep`);

    const before = new Set(this.certain);
    const isLookaround = /[=!]$/.test(kind);
    this.setFlags(["", on, off]);
    if (isLookaround) this.behind = kind.includes("<");
    const body = this.alternatives();
    if (!cursor.take(/^\)/)) cursor.invalid("has a ( that never closes");
    cursor.flags = flags;
    this.behind = behind;
    this.depth--;

    if (kind.endsWith("!")) this.certain = before;
    if (isLookaround) return { source: `(${kind}${body.source})`, empty: "last" };
    if (kind === "?>") return this.atomic(body);
    if (group === 0) return { source: `(?:${body.source})`, empty: body.empty };
    this.certain.add(group);
    return { source: `(«${group}»${body.source})`, empty: body.empty };
  }
}

export function translate(pattern: string): TranslatedRegex {
  const cursor = new RegexCursor(pattern);
  const translator = new Translator(cursor);
  const marked = translator.alternatives().source;
  if (cursor.take(/^\)/)) cursor.invalid("has a ) that closes nothing");
  const order = [0, ...Array.from(marked.matchAll(/«(.+?)»/g), (match) => Number(match[1]))];
  return {
    source: marked
      .replace(/«.+?»/g, "")
      .replace(/‹(.+?)›/g, (_, id: string) => `(?:\\${order.indexOf(Number(id))})`),
    places: Array.from({ length: translator.groups + 1 }, (_, group) => order.indexOf(group)),
    names: translator.names,
    skippableGroups: translator.skippableGroups,
  };
}
