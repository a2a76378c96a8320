import { open, readdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError } from "../core/input-error.js";
import { checkLimit, limits } from "../core/limits.js";
import { didYouMean } from "../core/wording.js";
import { isGzip } from "../formats/text/decode.js";
import { checkPath, errorCode, explainFailure } from "./system-error.js";

/** The bytes of a file or a pipe, unpacked if they are gzipped, and within the size limit. */
export async function readBytes(path: string): Promise<Uint8Array> {
  const bytes = await readStored(path);
  return isGzip(bytes) ? new (await import("../formats/text/unpack.js")).Unpacker(path).gzip(bytes) : bytes;
}

/** A missing file's message suggests a neighbour. */
async function readStored(path: string): Promise<Uint8Array> {
  checkPath(path);
  try {
    const handle = await open(path);
    try {
      const status = await handle.stat();
      checkLimit(status.size, limits.fileBytes, "bytes", { file: path });
      if (status.isFile()) return await handle.readFile();
      return await collectBytes(handle.createReadStream({ autoClose: false }), path);
    } finally {
      await handle.close();
    }
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw explainFailure(error, "read", path);
    const neighbours = await readdir(dirname(path)).catch(() => []);
    throw new InputError(`there is no such file${didYouMean(basename(path), neighbours)}`, { file: path });
  }
}

/** The whole of a stream, which is given up as soon as it passes the size limit. */
export async function collectBytes(stream: AsyncIterable<Uint8Array>, file: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    checkLimit((size += chunk.length), limits.fileBytes, "bytes", { file });
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function isFolder(path: string): Promise<boolean> {
  return stat(path).then(
    (status) => status.isDirectory(),
    () => false,
  );
}

/** The path of `names` below `folder`, each in whatever letter case the disk has it; none where it is absent. */
export async function findPath(folder: string, ...names: string[]): Promise<string | undefined> {
  let path = folder;
  for (const name of names) {
    const entries = name === ".." || name === "." ? [name] : await readdir(path).catch((): string[] => []);
    const found = entries.includes(name)
      ? name
      : entries.find((entry) => entry.toLowerCase() === name.toLowerCase());
    if (found === undefined) return undefined;
    path = join(path, found);
  }
  return path;
}
