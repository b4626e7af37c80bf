import type { StartLister } from "../../../../codegen/spans/span-parts.js";
import { withRoom } from "../../../../core/arrays.js";
import { INPUT } from "../../../../kernel/assembly/layout.js";
import type { Conversion } from "../../../format.js";
import type { CsvReadSpec } from "../../dialect.js";
import { RecordValidator } from "./record-validator.js";
import type { Window } from "./window.js";

/** Lists where the records start, as someone moves the window over a block. A bad record counts too. */
export class RecordStarts implements StartLister {
  /** One of its own, so that no line is counted twice for the notes. */
  private readonly validator: RecordValidator;
  private starts = new Int32Array(0);
  private count = 0;

  constructor(
    conversion: Omit<Conversion<CsvReadSpec>, "writeSpec">,
    private readonly window: Window,
  ) {
    this.validator = new RecordValidator(conversion, conversion.patched ?? false);
  }

  addWindow(): void {
    const { window } = this;
    const { words } = window.spans;
    const { endRecord } = window;
    const { cells } = this.validator;
    const base = window.offset - INPUT + 1;
    const starts = (this.starts = withRoom(this.starts, this.count + endRecord - window.firstRecord));
    let { count } = this;
    for (let record = window.firstRecord, first = window.firstCell; record < endRecord; record++) {
      const mark = words[record];
      const end = mark < 0 ? -mark : mark;
      starts[count] = base + words[first];
      if ((mark - first === cells && words[end] - words[first] !== cells) || this.isRecord(first, mark))
        count++;
      first = window.after(end);
    }
    this.count = count;
  }

  take(): Int32Array {
    const starts = this.starts.slice(0, this.count);
    this.count = 0;
    return starts;
  }

  private isRecord(first: number, mark: number): boolean {
    try {
      return this.validator.admit(this.window.spans, first, mark);
    } catch {
      return true;
    }
  }
}
