import type { PageDictionary } from "../../pages/chunk-reader.js";
import type { ChunkWriter } from "../../pages/chunk-writer.js";
import { type PageKernel, type PageMemory, Region } from "../../pages/memory.js";

/**
 * From the indexes of an input's dictionary to those of the output's. An entry is added to that when it is first
 * used, so nothing of a dropped record stays in it.
 */
export class IndexMap {
  /** How many entries the input's dictionary has. That is also the index of the fill's constant. */
  count = 0;
  /** Whether an entry that is NaN has been used, and so replaced. */
  hasUsedNan = false;
  private dictionary: PageDictionary | undefined;
  private width = 0;
  private hasNan = false;
  /** For each index: the address of its value, and the output's index or -1. */
  private readonly addresses: Region;
  private readonly indexes: Region;
  /** For the entries that a page is the first to use. */
  private readonly lists: Region;
  private readonly values: Region;

  constructor(private readonly memory: PageMemory<PageKernel>) {
    [this.addresses, this.indexes, this.lists, this.values] = [0, 0, 0, 0].map(() => new Region(memory));
  }

  /** Starts a chunk. */
  clear(): void {
    this.dictionary = undefined;
    this.hasUsedNan = false;
  }

  /** `constant` is the address of the value that fills. */
  open(dictionary: PageDictionary, width: number, constant = 0, replacesNan = false): void {
    if (dictionary === this.dictionary) return;
    const { memory } = this;
    const { table, count } = (this.dictionary = dictionary);
    const [addresses, indexes] = [this.addresses, this.indexes].map((region) =>
      region.reserve(count * 4 + 4),
    );
    memory.bytes.copyWithin(addresses, table, table + count * 4);
    memory.words[(addresses >> 2) + count] = constant;
    memory.bytes.fill(0xff, indexes, indexes + count * 4 + 4);
    this.hasNan = replacesNan && memory.kernel.replaceNans(addresses, count, width, constant) > 0;
    this.count = count;
    this.width = width;
  }

  /** Replaces the input's indexes with the addresses of their values. */
  lookUp(list: number, count: number): void {
    const { kernel, words } = this.memory;
    const table = this.addresses.address;
    if (this.hasNan)
      this.hasUsedNan ||= words
        .subarray(list >> 2, (list >> 2) + count)
        .some(
          (index) => index < this.count && words[(table >> 2) + index] === words[(table >> 2) + this.count],
        );
    kernel.lookUp(list, count, table, this.count + 1);
  }

  /** Replaces them with the output's. */
  translate(list: number, count: number, writer: ChunkWriter): void {
    const { memory, width } = this;
    const { kernel } = memory;
    const table = this.indexes.address;
    const old = this.lists.reserve(this.count * 8 + 12);
    const added = kernel.listNew(list, count, table, old);
    const own = old + added * 4;
    memory.bytes.copyWithin(own, old, own);
    this.lookUp(own, added);
    const start = this.values.reserve(kernel.totalSize(own, added, width));
    writer.addEntries({ start, end: kernel.gatherValues(own, added, width, start) }, added, own);
    kernel.scatter(old, added, own, table);
    kernel.lookUp(list, count, table, this.count + 1);
  }
}
