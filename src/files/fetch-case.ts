import { access } from "node:fs/promises";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "../core/input-error.js";
import { quote } from "../core/wording.js";
import { parseMarket } from "../formats/market/parse-market.js";
import { parseNetwork } from "../formats/parse-network.js";
import { publicCase, type PublicCase } from "../formats/pglib.js";
import { collectBytes } from "./read.js";
import { errorCode } from "./system-error.js";
import { checkOutputs, writeWhole } from "./write.js";

const DEFAULT_BASE_URL = "https://raw.githubusercontent.com/power-grid-lib";
const DEFAULT_STALL_SECONDS = 30;

export interface FetchOptions {
  /** The address above `pglib-opf/v23.07/…`. */
  readonly baseUrl?: string;
  readonly cache?: string;
  /** Whether to download a case that is in the cache already. */
  readonly refresh?: boolean;
  /** How long the server may send nothing. */
  readonly stallSeconds?: number;
  readonly signal?: AbortSignal;
}

export interface FetchedCase {
  readonly path: string;
  readonly credit: string;
  /** Whether it was in the cache already. */
  readonly cached: boolean;
}

/** The request was sound, but the case did not arrive whole. */
export class DownloadError extends Error {}

/** Puts a PGLib case in the cache, unless it is there. Only a file that reads as a case is kept. */
export async function fetchCase(name: string, options: FetchOptions = {}): Promise<FetchedCase> {
  const found = publicCase(name);
  const url = addressOf(found, options.baseUrl ?? DEFAULT_BASE_URL);
  const path = resolve(options.cache ?? defaultCache(), ...found.path);
  const cached =
    !options.refresh &&
    (await access(path).then(
      () => true,
      () => false,
    ));
  if (!cached) {
    await checkOutputs([path]);
    const bytes = await download(url, found, options);
    try {
      (found.kind === "network" ? parseNetwork : parseMarket)(bytes, { file: found.path.at(-1) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new DownloadError(
        `what ${url.host} sent is not a whole case, so nothing was saved (${error.message})`,
      );
    }
    await writeWhole(path, bytes);
  }
  return { path, credit: found.credit, cached };
}

function defaultCache(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual =
    process.platform === "darwin" ? join(homedir(), "Library", "Caches") : join(homedir(), ".cache");
  return join(XDG_CACHE_HOME || (process.platform === "win32" && LOCALAPPDATA) || usual, "gridcone");
}

function addressOf({ path }: PublicCase, base: string): URL {
  const url = URL.canParse(base) ? new URL(base) : undefined;
  if (!url || !["http:", "https:"].includes(url.protocol) || url.username || url.password) {
    throw new InputError("must start with http:// or https://, and hold no user name or password", {
      field: "--base-url",
    });
  }
  url.pathname = [url.pathname.replace(/\/$/, ""), ...path].join("/");
  return url;
}

async function download(url: URL, found: PublicCase, options: FetchOptions): Promise<Uint8Array> {
  const { signal, stallSeconds = DEFAULT_STALL_SECONDS } = options;
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const watchdog = setTimeout(abort, 1000 * stallSeconds);
  signal?.addEventListener("abort", abort);
  let response: Response | undefined;
  try {
    signal?.throwIfAborted();
    response = await fetch(url, { signal: controller.signal });
    if (response.status === 404)
      throw new InputError(`${found.release} has no case ${quote(found.name)}: ${url.href} is not found`);
    if (response.status !== 200 || !response.body)
      throw new DownloadError(`${url.href} answered with status ${response.status}`);
    return await collectBytes(
      chunksOf(response.body, () => watchdog.refresh()),
      url.href,
    );
  } catch (error) {
    if (error instanceof InputError || error instanceof DownloadError) throw error;
    if (signal?.aborted) throw new DownloadError("the download was stopped, and nothing was saved");
    if (controller.signal.aborted)
      throw new DownloadError(`${url.host} sent nothing for ${stallSeconds} s, so nothing was saved`);
    if (response)
      throw new DownloadError(`the download from ${url.host} was cut short, so nothing was saved`);
    const cause = error instanceof Error ? errorCode(error.cause) : undefined;
    throw new DownloadError(
      `cannot reach ${url.host}${cause ? ` (${cause})` : ""}: check the network connection`,
    );
  } finally {
    clearTimeout(watchdog);
    signal?.removeEventListener("abort", abort);
    // An unread body would keep the connection, and the process, alive.
    abort();
  }
}

async function* chunksOf(body: ReadableStream<Uint8Array>, onChunk: () => void): AsyncIterable<Uint8Array> {
  const reader = body.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    onChunk();
    yield next.value;
  }
}
