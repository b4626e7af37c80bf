import { dataError, NullfixError, quoteForMessage, withDetails } from "../../core/errors.js";
import { hasStrayBytes } from "../../kernel/lossless.js";
import type { Statement } from "../../language/syntax.js";
import { analyze, type AnalyzeOptions } from "../../plan/logical/analyze.js";
import type { ProgramOptions } from "../../plan/logical/options.js";
import type { Layout, Plan } from "../../plan/logical/plan.js";

/** The program as planned for one layout. */
export interface Binding {
  readonly layout: Layout;
  readonly analyzeOptions: AnalyzeOptions;
  readonly plan: Plan;
}

const MAX_PLANS = 16;
const ENCODING_HINT = "Name the file's encoding, as in --encoding windows-1252.";

const undecodableHeading = (layout: Layout): string | undefined =>
  layout.kind === "table" ? layout.columns.find(({ name }) => hasStrayBytes(name))?.name : undefined;

/** Plans a program for each layout that its inputs have, and keeps the latest plans. */
export class Bindings {
  private readonly known = new Map<string, Binding>();

  constructor(
    private readonly statements: readonly Statement[],
    private readonly options: ProgramOptions,
    private readonly hasSeveralInputs: boolean,
  ) {}

  /** `file` is the input with this layout. Unless it is `patched`, its headings are written anew and must be text. */
  get(
    layout: Layout,
    analyzeOptions: AnalyzeOptions,
    { file, patched }: { file: string; patched: boolean },
  ): Binding {
    const key = JSON.stringify([layout, analyzeOptions]);
    const known = this.known.get(key);
    if (known) return known;
    const binding = { layout, analyzeOptions, plan: this.plan(layout, analyzeOptions, file) };
    if (!patched && binding.plan.outputs.some(({ name }) => hasStrayBytes(name))) {
      const message = `The heading ${quoteForMessage(undecodableHeading(layout) ?? "")} is not UTF-8.`;
      throw dataError("UNDECODABLE_TEXT", message, { file, hint: ENCODING_HINT });
    }
    if (this.known.size > MAX_PLANS) this.known.clear();
    this.known.set(key, binding);
    return binding;
  }

  private plan(layout: Layout, analyzeOptions: AnalyzeOptions, file: string): Plan {
    try {
      return analyze(this.statements, layout, this.options, analyzeOptions);
    } catch (error) {
      if (!(error instanceof NullfixError) || error.code !== "UNRESOLVED_COLUMN") throw error;
      if (undecodableHeading(layout) === undefined)
        throw this.hasSeveralInputs ? withDetails(error, { file }) : error;
      const message = `${error.message} The header is not UTF-8.`;
      throw new NullfixError("program", error.code, message, { span: error.span, hint: ENCODING_HINT, file });
    }
  }
}
