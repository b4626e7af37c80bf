// What the thread that ran a block hands to the writer. Its ranges are those of the payload that it describes.
import type { ByteRange } from "../../footer/file-bytes.js";
import type { CompressionCodec } from "../../footer/file-metadata.js";
import type { LeafValues } from "../../footer/properties/index.js";
import type { ColumnDescriptor } from "../../footer/schema-tree.js";
import type { ChunkEnding } from "../../pages/chunk-writer.js";
import type { PageSummary } from "../../pages/page-encoder.js";

import type { GroupPart } from "../../read/blocks.js";

/** A leaf of the input: its place in a row group, and how it is stored. */
export interface SourceLeaf {
  readonly leaf: number;
  readonly column: ColumnDescriptor;
}

/** What it takes to start a chunk. */
export interface ChunkPlan {
  readonly codec: CompressionCodec;
  /** Given if Arrow takes its dictionary for categories; with the input's leaf that has them so far, if there is one. */
  readonly categories?: { readonly source: SourceLeaf | undefined };
}

export type LeafContent =
  /** The input's own values, of every record of the block; unless another block brings the whole chunk. */
  | { readonly kind: "same" }
  /** For a block that is a row group, or that has done this leaf for all of its row group. */
  | {
      readonly kind: "chunk";
      readonly pages: readonly ByteRange[];
      readonly ending: Omit<ChunkEnding, "dictionaryPage">;
    }
  /** Any other block shares its chunk's dictionary with others. So it encodes only pages that do without one. */
  | { readonly kind: "pages"; readonly pages: readonly (PageSummary & { readonly bytes: ByteRange })[] }
  | {
      readonly kind: "plain";
      readonly entries: number;
      readonly parts: readonly [definitions: ByteRange, repetitions: ByteRange, values: ByteRange];
    };

export interface LeafOutput extends ChunkPlan {
  readonly content: LeafContent;
  /** The input's leaf whose values these are, though some may have been dropped. */
  readonly unchangedFrom: number | undefined;
  readonly listLengths?: LeafValues["listLengths"];
}

export interface BlockOutput {
  /** How many records are written. */
  readonly rows: number;
  /** Undefined unless the input is Parquet. */
  readonly part: GroupPart | undefined;
  readonly isGroup: boolean;
  readonly leaves: readonly LeafOutput[];
}
