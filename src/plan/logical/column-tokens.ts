// The null tokens that `--null-in` gives to single columns, and to those that a glob matches.
import { matchesGlob } from "./names.js";
import { columnTokensOf, type ProgramOptions } from "./options.js";
import type { Plan, TokenGlob } from "./plan.js";
import type { Scope, ScopeColumn } from "./scope.js";

const MAX_REMEMBERED = 4096;

function globTest(glob: string, loose: boolean): (name: string) => boolean {
  const parts = glob.split("*");
  return (name) => matchesGlob({ parts }, name, loose);
}

interface Candidate extends Omit<TokenGlob, "input"> {
  /** The key that has the glob's very name, where one may yet turn up. */
  readonly key?: ScopeColumn;
}

interface BoundTokens {
  tokensOf(column: ScopeColumn): string[];
  readonly globs: readonly TokenGlob[];
  readonly hasAny: boolean;
}

/** Finds the columns of `--null-in`. What it gives is to be asked once the statements are planned. */
export function bindTokens(
  scope: Scope,
  options: ProgramOptions,
): (declared: (column: ScopeColumn) => boolean) => BoundTokens {
  const own: { column: ScopeColumn; token: string }[] = [];
  const candidates: Candidate[] = [];
  const columns = new Set(scope.columns);
  const isColumn = (name: string): boolean => columns.has(scope.find(name) as ScopeColumn);
  for (const [name, token] of columnTokensOf(options, isColumn)) {
    const isGlob = name.includes("*") && !isColumn(name);
    const column = isGlob && scope.mustExist ? undefined : scope.resolve(name);
    if (column) own.push({ column, token });
    if (!isGlob) continue;
    const matches = globTest(name, scope.loose);
    if (scope.mustExist && !scope.columns.some((each) => matches(each.name)))
      throw scope.unresolved(`that matches ${name}`, name.replaceAll("*", ""));
    candidates.push({ name, token, matches, key: column });
  }

  return (declared) => {
    // A program that reads or declares a key of that very name has said that there is one.
    const globs = candidates
      .filter(({ key }) => !key || (!key.mentioned && !declared(key)))
      .map(({ key, ...glob }) => ({ ...glob, input: key?.input ?? -1 }));
    const tokensOf = (column: ScopeColumn): string[] =>
      [
        ...own.filter((each) => each.column === column),
        ...globs.filter(({ matches }) => !scope.open && matches(column.name)),
      ].map(({ token }) => token);
    return { tokensOf, globs, hasAny: own.length + globs.length > 0 };
  };
}

/** What a reader makes of each key's tokens. */
export interface KeyTests<Test> {
  readonly inputs: readonly Test[];
  /** For a key that is not among the plan's inputs. */
  other(name: string): Test;
}

/**
 * Gives the tests for one record. Those of open records can differ, since a glob is none for a record that has
 * a key of its very name. `hasKey` says whether the record has that key.
 */
export function keyTests<Test, Record>(
  plan: Plan,
  compile: (tokens: readonly string[]) => Test,
  hasKey: (record: Record, glob: TokenGlob) => boolean,
): (record: Record) => KeyTests<Test> {
  function testsWith(globs: readonly TokenGlob[]): KeyTests<Test> {
    const matched = (name: string): string[] =>
      globs.filter((glob) => glob.matches(name)).map(({ token }) => token);
    const inputs = plan.inputs.map(({ name, tokens }) => compile([...tokens, ...matched(name)]));
    const common = compile(plan.tokens);
    if (globs.length === 0) return { inputs, other: () => common };
    const known = new Map<string, { test: Test }>();
    const byTokens = new Map<string, { test: Test }>([["[]", { test: common }]]);
    function learn(name: string): { test: Test } {
      const tokens = matched(name);
      const key = JSON.stringify(tokens);
      const found = byTokens.get(key) ?? { test: compile([...plan.tokens, ...tokens]) };
      byTokens.set(key, found);
      if (known.size < MAX_REMEMBERED) known.set(name, found);
      return found;
    }
    return { inputs, other: (name) => (known.get(name) ?? learn(name)).test };
  }

  const globs = plan.open ? plan.tokenGlobs : [];
  const usual = testsWith(globs);
  if (globs.length === 0) return () => usual;
  const unusual = new Map<string, KeyTests<Test>>();
  return (record) => {
    if (!globs.some((glob) => hasKey(record, glob))) return usual;
    const active = globs.filter((glob) => !hasKey(record, glob));
    const key = active.map(({ input }) => input).join();
    const tests = unusual.get(key) ?? testsWith(active);
    if (unusual.size < MAX_REMEMBERED) unusual.set(key, tests);
    return tests;
  };
}
