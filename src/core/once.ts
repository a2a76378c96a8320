/** Loads a module on first use. Even a loaded module's `import()` takes as long as a small dispatch's solve. */
export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => (loading ??= load());
}
