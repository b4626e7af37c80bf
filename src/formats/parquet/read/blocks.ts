import { nextTurn } from "../../../core/event-loop.js";
import type { Block, BlockRequest } from "../../format.js";
import type { ColumnMetaData, RowGroup } from "../footer/file-metadata.js";
import { widthOf } from "../pages/plain.js";
import type { StoredFile } from "../pages/stored-file.js";
import type { FileColumn } from "./schema.js";

/** A block of Parquet: a row group, or some records of a large one. Whichever thread takes it reads the pages that it needs. */
export interface GroupPart {
  readonly file: StoredFile;
  /** The row group's place in the file, how many records it has, and its chunks. */
  readonly group: number;
  readonly groupRows: number;
  readonly chunks: readonly ColumnMetaData[];
  /** The block's first record in the row group, and how many it has. */
  readonly start: number;
  readonly rows: number;
  /** If blank records stand among those: as in `Expansion`, but counted from `start`. */
  readonly records?: Int32Array;
}

/** A block has no bytes of its own, so its values may take this many times the size that is asked for. */
const VALUES_PER_BYTE = 4;
/** Each leaf has a cost in each block, so with more than this many the blocks grow. */
const USUAL_LEAVES = 512;
/** Even a null takes about this much, as a cell. */
const MIN_VALUE_SIZE = 8;

/** About what a chunk's values take once they are decoded. A dictionary hides that, but the bounds are examples. */
function decodedSize(chunk: ColumnMetaData, width: number): number {
  const { statistics, size_statistics: sizes } = chunk;
  const example = ((statistics?.min_value?.length ?? 0) + (statistics?.max_value?.length ?? 0)) / 2;
  return Math.max(
    chunk.total_uncompressed_size,
    chunk.num_values * Math.max(width, MIN_VALUE_SIZE),
    sizes?.unencoded_byte_array_data_bytes ?? (chunk.num_values - (statistics?.null_count ?? 0)) * example,
  );
}

/** What reading a chunk needs. The rest has views of the footer, all of which would go to a worker with them. */
const slim = (chunk: ColumnMetaData): ColumnMetaData => ({
  type: chunk.type,
  encodings: [],
  path_in_schema: chunk.path_in_schema,
  codec: chunk.codec,
  num_values: chunk.num_values,
  total_uncompressed_size: chunk.total_uncompressed_size,
  total_compressed_size: chunk.total_compressed_size,
  data_page_offset: chunk.data_page_offset,
  dictionary_page_offset: chunk.dictionary_page_offset,
  statistics: { null_count: chunk.statistics?.null_count },
});

export async function* blocksOf(
  file: StoredFile,
  groups: readonly RowGroup[],
  columns: readonly FileColumn[],
  request: BlockRequest,
): AsyncGenerator<Block> {
  const widths = columns.flatMap(({ leaves }) => leaves.map(({ element }) => widthOf(element)));
  const budget = request.size * VALUES_PER_BYTE * Math.max(widths.length / USUAL_LEAVES, 1);
  for (const [group, { columns: stored, num_rows: groupRows }] of groups.entries()) {
    const chunks = stored.map(({ meta_data: chunk }) => slim(chunk));
    const size = stored.reduce(
      (sum, { meta_data: chunk }, leaf) => sum + decodedSize(chunk, widths[leaf]),
      0,
    );
    const parts = Math.ceil(Math.max(size, groupRows * MIN_VALUE_SIZE) / budget);
    // A part's output may be bare values, which take more memory than pages.
    const step = Math.ceil(groupRows / (parts > 1 ? parts * 2 : 1));
    for (let start = 0; start < groupRows; start += step) {
      const part: GroupPart = {
        file,
        group,
        groupRows,
        chunks,
        start,
        rows: Math.min(step, groupRows - start),
      };
      yield { bytes: request.allocate(request.size).subarray(0, 0), data: part };
      // Nothing here waits, and signals and aborts need the event loop to turn.
      await nextTurn();
    }
  }
}
