import type { Untyped } from "../../types/untyped/untyped.js";
import { type Packed, Packer, Unpacker } from "../batch/packing.js";
import type { Spill, SpillHandle } from "../spill.js";

/** Something that has values in the log, and wants a few of them back. */
export interface Claimant {
  wants(double: number): boolean;
  receive(double: number, value: Untyped): void;
}

interface Page {
  readonly owners: Uint32Array;
  readonly doubles: Float64Array;
  readonly values: Packed;
}

const PAGE_SIZE = 8192;

/** The numbers that a double cannot stand for, as they were written. Full pages go to disk, if there is one. */
export class ValueLog {
  private claimants: Claimant[] = [];
  private readonly pages: SpillHandle<Page>[] = [];
  private owners: number[] = [];
  private doubles: number[] = [];
  private values = new Packer();

  constructor(private readonly spill: Spill | undefined) {}

  /** The number under which a claimant adds values. */
  enrol(claimant: Claimant): number {
    return this.claimants.push(claimant) - 1;
  }

  add(owner: number, double: number, value: Untyped): void {
    this.owners.push(owner);
    this.doubles.push(double);
    this.values.value(value);
    if (this.owners.length < PAGE_SIZE) return;
    const page = this.takePage();
    this.pages.push(this.spill?.put(page) ?? { take: () => page, discard() {} });
  }

  /** Hands every claimant the values that it wants, in the order they came, and empties the log. */
  replay(): void {
    if (this.claimants.length === 0) return;
    for (const handle of this.pages.splice(0)) this.replayPage(handle.take());
    this.replayPage(this.takePage());
    this.claimants = [];
  }

  discard(): void {
    for (const handle of this.pages.splice(0)) handle.discard();
  }

  private replayPage({ owners, doubles, values }: Page): void {
    const unpacker = new Unpacker(values);
    let unpacked = 0;
    for (let index = 0; index < owners.length; index++) {
      const claimant = this.claimants[owners[index]];
      if (!claimant.wants(doubles[index])) continue;
      for (; unpacked < index; unpacked++) unpacker.value();
      unpacked++;
      claimant.receive(doubles[index], unpacker.value());
    }
  }

  private takePage(): Page {
    const owners = Uint32Array.from(this.owners);
    const page = { owners, doubles: Float64Array.from(this.doubles), values: this.values.finish() };
    this.owners = [];
    this.doubles = [];
    this.values = new Packer();
    return page;
  }
}
