// The release's types and class members still exist, and programs typed against them still compile.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { release, tree } from "./builds.js";

const ENTRIES = [".", "./operators"];
const OPTIONS = {
  strict: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
};

/** The release's own test of its types, turned to import the package as a user does. */
const releasedTypings = () =>
  fs
    .readFileSync(path.join(release.root, "test/typings/builder.ts"), "utf8")
    .replaceAll("../../operators/index.js", "nullfix/operators")
    .replace(/\.\.\/\.\.\/src\/[\w/]+\.js/g, "nullfix");

/** Compiles the programs inside the build's folder, where the name `nullfix` means that build. */
function compileAgainst(build) {
  const folder = path.join(build.root, ".cache/release-types");
  fs.mkdirSync(folder, { recursive: true });
  const [consumer, typings] = ["consumer.ts", "typings.ts"].map((name) => path.join(folder, name));
  fs.copyFileSync(new URL("consumer.ts", import.meta.url), consumer);
  fs.writeFileSync(typings, releasedTypings());
  const program = ts.createProgram([consumer, typings], {
    ...OPTIONS,
    typeRoots: [path.join(build.root, "node_modules/@types")],
  });
  const errors = ts
    .getPreEmitDiagnostics(program)
    .map((error) => ts.formatDiagnostic(error, ts.createCompilerHost({})));
  return { errors, names: ENTRIES.flatMap((entry) => declaredNames(program, build, entry)) };
}

/** Each export, and the public members that the package declares on it, as `Decimal.parse` or `Decimal#add`. */
function declaredNames(program, build, entry) {
  const checker = program.getTypeChecker();
  const isPublic = ({ name, declarations: [declaration] = [] }) =>
    declaration?.getSourceFile().fileName.startsWith(path.join(build.root, "dist")) &&
    !name.startsWith("__@") &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  const membersOf = (type) =>
    checker
      .getPropertiesOfType(type)
      .filter(isPublic)
      .map(({ name }) => name);
  const module = checker.getSymbolAtLocation(program.getSourceFile(build.fileOf(entry, "types")));
  return checker.getExportsOfModule(module).flatMap((exported) => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const value = checker.getTypeOfSymbol(symbol);
    const results = value.getCallSignatures().flatMap((signature) => membersOf(signature.getReturnType()));
    return [
      "",
      ...membersOf(value).map((name) => `.${name}`),
      ...membersOf(checker.getDeclaredTypeOfSymbol(symbol)).map((name) => `#${name}`),
      ...results.map((name) => `()#${name}`),
    ].map((member) => `${entry}: ${exported.name}${member}`);
  });
}

const released = compileAgainst(release);
const current = compileAgainst(tree);

test("programs that compile against the release compile against this tree", () => {
  expect(released.errors).toEqual([]);
  expect(current.errors).toEqual([]);
});

test("every exported type and public member is still declared", () => {
  expect(released.names).toEqual(
    expect.arrayContaining([
      ".: Decimal.parse",
      ".: Column#isNull",
      ".: RunOptions#outDir",
      ".: fill()#mode",
    ]),
  );
  expect(released.names.filter((name) => !current.names.includes(name))).toEqual([]);
});

test("every declared member of a class exists when the program runs", () => {
  const instancesOf = ({ library: { Decimal, NullfixError, col, compile, fill, when } }) => ({
    "Decimal.": Decimal,
    "Decimal#": Decimal.parse("1.5"),
    "NullfixError#": new NullfixError("data", "CODE", "message", { hint: "h", file: "f", line: 1, span: {} }),
    "Column#": col("a"),
    "CompiledProgram#": compile(""),
    "fill()#": fill("a"),
    "when()#": when(col("a").isNull(), 1),
  });
  const membersOf = (build) =>
    Object.entries(instancesOf(build)).flatMap(([owner, instance]) =>
      released.names
        .filter((name) => name.startsWith(`.: ${owner}`))
        .map((name) => `${name} is ${typeof instance[name.slice(`.: ${owner}`.length)]}`),
    );
  expect(membersOf(release)).toContain(".: Decimal#rescale is function");
  expect(membersOf(tree)).toEqual(membersOf(release));
});
