/** The options that change what a value means. Plain data, so it can cross threads. */
export interface Settings {
  readonly ansi: boolean;
  readonly timeZone: string;
  /** Spark patterns by which dates and timestamps are read from cells and written to them. */
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
  /** Numbers in cells are read and written as `1,5`. */
  readonly decimalComma: boolean;
  /** The library gives values as a database driver takes them. */
  readonly native?: boolean;
}

export const DEFAULT_SETTINGS: Settings = { ansi: true, timeZone: "UTC", decimalComma: false };
