// A sample cannot show that an axis never goes back, so the series of a recipe are followed through the whole input.
import { withRoom } from "../../core/arrays.js";
import { AxisCursor } from "../../fills/axis/axis-cursor.js";
import { CellBatch, Findings } from "../../fills/batch/cell-batch.js";
import type { AxisOrder } from "../../fills/fill-step.js";
import { SeriesIndex } from "../../fills/series/series-index.js";
import type { Settings } from "../../types/settings.js";
import type { ColumnFacts } from "../columns.js";
import type { Table } from "./table.js";

/** The groups and the axis of a statement. */
export interface Series {
  readonly by: readonly ColumnFacts[];
  readonly along?: ColumnFacts;
  readonly order?: AxisOrder;
}

/** `unsorted` can still be had along an axis that goes back, and nothing where the check fails otherwise. */
export type Verdict = "sound" | "unsorted" | "unusable";

/** The check gives up on more groups than this, whose keys would take too much memory. */
const MAX_GROUPS = 2_000_000;
/** No input of fewer records has more groups than a fill can keep. */
const FEW_RECORDS = 2 ** 24;

const keyOf = ({ by, along }: Series): string => `${by.map(({ slot }) => slot).sort()} along ${along?.slot}`;

class SeriesCheck {
  verdict: Verdict = "sound";
  private readonly index: SeriesIndex;
  private cursor?: AxisCursor;
  private groups = new Int32Array(0);

  constructor(
    readonly series: Series,
    private readonly settings: Settings,
  ) {
    this.index = new SeriesIndex({ by: series.by, columns: [] }, settings);
  }

  /** `slots` are those of each record's cells, in order. */
  follow({ cells, offsets }: CellBatch, slots: readonly number[]): void {
    if (this.verdict !== "sound") return;
    const { index, settings } = this;
    const { by, along, order } = this.series;
    const groups = (this.groups = withRoom(this.groups, offsets.length));
    index.findGroups(
      cells,
      offsets,
      offsets.length,
      by.map(({ slot }) => slots.indexOf(slot)),
      groups,
    );
    if (index.groupCount > MAX_GROUPS) this.verdict = "unusable";
    if (along === undefined) return;
    this.cursor ??= new AxisCursor(
      along,
      undefined,
      along.scale ?? 0,
      { settings, slots, audits: false, budget: 0 },
      order,
    );
    // The cursor takes a bad record out of its batch, which the other checks share.
    const findings = new Findings([], [], undefined, undefined, []);
    if (
      this.cursor.follow(
        new CellBatch(cells, offsets.slice(), undefined, findings),
        groups,
        index.groupCount,
        undefined,
      )
    )
      this.verdict = findings.faults.every(({ error }) => error.code === "AXIS_OUT_OF_ORDER")
        ? "unsorted"
        : "unusable";
  }
}

/** What the whole input has shown of some series. */
export class SeriesVerdicts {
  private readonly verdicts = new Map<string, Verdict>();
  private readonly checked = new Set<string>();

  constructor(
    private readonly table: Table,
    private readonly records: number,
  ) {}

  on(series: Series): Verdict | undefined {
    return this.verdicts.get(keyOf(series));
  }

  /** Reads the input if some of these series are new, and gives those that a statement must not use as they are. */
  async findUnsound(all: readonly Series[]): Promise<Series[]> {
    const fullKeyOf = (series: Series): string => `${keyOf(series)} ${series.order}`;
    const checks = new Map<string, SeriesCheck>();
    for (const series of all) {
      const mayFail = series.along !== undefined || (series.by.length > 0 && this.records > FEW_RECORDS);
      if (mayFail && !this.checked.has(fullKeyOf(series)))
        checks.set(fullKeyOf(series), new SeriesCheck(series, this.table.plan.settings));
    }
    if (checks.size === 0) return [];
    const columns = [
      ...new Set(
        [...checks.values()].flatMap(({ series }) => [...series.by, ...(series.along ? [series.along] : [])]),
      ),
    ];
    await this.table.scan(columns, (batch, places) => {
      const slots: number[] = [];
      columns.forEach(({ slot }, index) => (slots[places[index]] = slot));
      for (const check of checks.values()) check.follow(batch, slots);
    });
    for (const [key, { series, verdict }] of checks) {
      this.checked.add(key);
      if (verdict !== "sound") this.verdicts.set(keyOf(series), verdict);
    }
    return all.filter((series) => (checks.get(fullKeyOf(series))?.verdict ?? "sound") !== "sound");
  }
}
