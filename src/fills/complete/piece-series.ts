import { withRoom } from "../../core/arrays.js";
import { type Position, Positions } from "../axis/position.js";

/** The groups and the positions of a batch's records, put in the order of one of its pieces. */
export class PieceSeries {
  groups = new Int32Array(0);
  readonly positions = new Positions();
  private own = { groups: new Int32Array(0), positions: new Positions() };

  /** Starts on a batch whose records have these. */
  open(groups: Int32Array<ArrayBuffer>, positions: Positions): void {
    this.own = { groups, positions };
  }

  reserve(count: number): void {
    this.groups = withRoom(this.groups, count);
    this.positions.reserve(count);
  }

  /** The batch's records from `start` up to `end` are the piece's from `place` on. */
  pass(start: number, end: number, place: number): void {
    const { groups, positions, own } = this;
    const { numbers, decimals } = own.positions;
    const shift = place - start;
    for (let record = start; record < end; record++) {
      groups[record + shift] = own.groups[record];
      positions.numbers[record + shift] = numbers[record];
    }
    for (let record = start; decimals.length > 0 && record < end; record++)
      if (Number.isNaN(numbers[record])) positions.decimals[record + shift] = decimals[record];
  }

  /** The piece's record at `place` is inserted before the batch's `record`. */
  insert(record: number, place: number, position: Position): void {
    this.groups[place] = this.own.groups[record];
    this.positions.set(place, position);
  }
}
