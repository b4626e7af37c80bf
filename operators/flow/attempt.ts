/** Does the work, and gives what it throws in the form that a Node callback takes. */
export function attempt(work: () => void): Error | null {
  try {
    work();
    return null;
  } catch (error) {
    return asError(error);
  }
}

/** A stream takes a falsy error for success. */
export const asError = (thrown: unknown): Error =>
  (thrown as Error) || new Error(`${String(thrown)} was thrown.`);
