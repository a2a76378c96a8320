/** A path without its folders. */
export function fileName(path: string): string {
  return path.split(/[\\/]/).findLast((part) => part !== "") ?? path;
}

/** A path without its folders and its extension. */
export function fileStem(path: string): string {
  return fileName(path).replace(/(?<=.)\.[^.]*$/, "");
}

/** In lower case and without its dot; empty where there is none. */
export function fileExtension(path: string): string {
  return fileName(path)
    .slice(fileStem(path).length + 1)
    .toLowerCase();
}

/** The name that a gzipped file has once it is unpacked. */
export function withoutGzip(path: string): string {
  return path.replace(/\.gz$/i, "");
}
