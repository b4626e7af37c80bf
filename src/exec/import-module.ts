/** Loads a user's module. Saved bytecode cannot use `import()`, so the command's bundle gets its launcher's. */
export const importModule = (url: string): Promise<unknown> => import(url);
