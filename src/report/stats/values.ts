/** A number or a time where the value is one, and else its text. */
type Sampled = number | string;

/** The exact count and moments of some values, and a random sample of them that depends only on their order. */
export class Values {
  count = 0;
  /** How many are numbers or times. The figures below are of those. */
  measured = 0;
  min = Infinity;
  max = -Infinity;
  readonly sample: Sampled[] = [];
  /** Sums are taken from the first value, which keeps them precise for times. */
  private origin = 0;
  private sum = 0;
  private squares = 0;
  /** The state of reservoir sampling by Li's algorithm L, which skips ahead to the next value that it takes. */
  private next = 0;
  private weight = 1;
  private seed = 1;

  constructor(private readonly capacity: number) {}

  get mean(): number {
    return this.origin + this.sum / this.measured;
  }

  /** The sum of the squared distances from the mean. */
  get scatter(): number {
    return Math.max(this.squares - (this.sum * this.sum) / this.measured, 0);
  }

  /** Counts a value, which is NaN for a text. If it gives true, the value must be passed to `keep`. */
  add(value: number): boolean {
    if (value === value) {
      if (this.measured++ === 0) this.origin = value;
      if (value < this.min) this.min = value;
      if (value > this.max) this.max = value;
      const distance = value - this.origin;
      this.sum += distance;
      this.squares += distance * distance;
    }
    return this.count++ === this.next;
  }

  keep(value: Sampled): void {
    const { sample, capacity } = this;
    sample[sample.length < capacity ? sample.length : Math.floor(this.random() * capacity)] = value;
    this.next++;
    if (sample.length < capacity) return;
    this.weight *= this.random() ** (1 / capacity);
    this.next += Math.floor(Math.log(this.random()) / Math.log1p(-this.weight));
  }

  /** Lehmer's generator, which gives neither 0 nor 1. */
  private random(): number {
    return (this.seed = (this.seed * 48_271) % 0x7fffffff) / 0x7fffffff;
  }
}
