const MAX_SLICES = 128;

/** Counts events by where they fall among the records. Slices double in size as the records go on. */
export class Slices {
  total = 0;
  private size = 1;
  private readonly counts = new Float64Array(MAX_SLICES);

  /** Records count from 0. */
  add(record: number): void {
    if (record >= this.size * MAX_SLICES) this.reach(record);
    this.counts[Math.floor(record / this.size)]++;
    this.total++;
  }

  /** The count and the size of each slice of so many records. */
  over(records: number): { counts: number[]; sizes: number[] } {
    this.reach(records - 1);
    const counts = [...this.counts.subarray(0, Math.ceil(records / this.size))];
    return { counts, sizes: counts.map((_, at) => Math.min(this.size, records - at * this.size)) };
  }

  private reach(record: number): void {
    const { counts } = this;
    for (; record >= this.size * MAX_SLICES; this.size *= 2) {
      for (let at = 0; at < MAX_SLICES / 2; at++) counts[at] = counts[at * 2] + counts[at * 2 + 1];
      counts.fill(0, MAX_SLICES / 2);
    }
  }
}
