/** Where an output's bytes go. */
export interface ByteSink {
  /** The memory is free again when this resolves. Callers await each write before the next. */
  write(bytes: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  /** Gives the output up. It never fails, and does nothing after `commit`. */
  abort(): Promise<void>;
}

export interface FileOptions {
  /** Whether `commit` waits for the disk. */
  readonly durable?: boolean;
  /** If given, `commit` only finishes and closes the new file, and hands over the step that puts it in place. */
  readonly defer?: (publish: () => Promise<void>) => void;
  /** Resolves to true if it is known that there is no ACL to copy. */
  readonly hasNoAcl?: () => Promise<boolean>;
  /** Told if the file cannot keep its permissions. */
  readonly note?: (message: string) => void;
}
