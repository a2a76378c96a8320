import { Gunzip, Unzip, UnzipInflate, Unzlib } from "fflate";
import { InputError } from "../../core/input-error.js";
import { limits } from "../../core/limits.js";
import { adler32, crc32 } from "./checksums.js";

/** Deflate packs at most about 1,000 to 1, so a slice adds at most 16 MB before the size is checked again. */
const SLICE_BYTES = 2 ** 14;

/**
 * Unpacks the compressed parts of one file, whose sizes together must stay within a limit. The sizes that the file
 * declares are not believed. Checksums are tested here, because fflate does not test them.
 */
export class Unpacker {
  private total: number = 0;

  constructor(
    private readonly file: string | undefined,
    private readonly limit: number = limits.fileBytes,
  ) {}

  gzip(packed: Uint8Array): Uint8Array {
    // A file may be several members in a row. Each ends with its checksum and its size, of four bytes each.
    const members: Uint8Array[][] = [[]];
    const ends: number[] = [];
    const stream = new Gunzip((chunk) => members.at(-1)?.push(this.counted(chunk)));
    stream.onmember = (offset) => {
      ends.push(offset);
      members.push([]);
    };
    this.feed(stream, packed);
    ends.push(packed.length);
    const contents = members.map(joined);
    contents.forEach((content, k) => this.expect(crc32(content) === wordAt(packed, ends[k] - 8)));
    return joined(contents);
  }

  zlib(packed: Uint8Array): Uint8Array {
    const chunks: Uint8Array[] = [];
    this.feed(new Unzlib((chunk) => chunks.push(this.counted(chunk))), packed);
    const content = joined(chunks);
    this.expect(adler32(content) === wordAt(packed.slice(-4).toReversed(), 0));
    return content;
  }

  /** The files of a ZIP archive, by their paths within it. */
  zip(packed: Uint8Array): Map<string, Uint8Array> {
    const entries = new Map<string, Uint8Array[]>();
    const stream = new Unzip((entry) => {
      const chunks: Uint8Array[] = [];
      entries.set(entry.name, chunks);
      entry.ondata = (error, chunk) => {
        if (error) throw error;
        chunks.push(this.counted(chunk));
      };
      entry.start();
    });
    stream.register(UnzipInflate);
    this.feed(stream, packed);
    const files = new Map([...entries].map(([name, chunks]) => [name, joined(chunks)]));
    const found = [...files.values()].map(crc32);
    this.expect(found.length > 0 && found.sort().join() === listedChecksums(packed).sort().join());
    return files;
  }

  private feed(stream: { push(chunk: Uint8Array, isLast: boolean): void }, packed: Uint8Array): void {
    try {
      for (let at = 0; at < packed.length; at += SLICE_BYTES) {
        stream.push(packed.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= packed.length);
      }
    } catch (error) {
      if (error instanceof InputError) throw error;
      this.expect(false);
    }
  }

  private counted(chunk: Uint8Array): Uint8Array {
    this.total += chunk.length;
    if (this.total <= this.limit) return chunk;
    throw new InputError(`too many bytes when unpacked: the limit is ${this.limit}`, { file: this.file });
  }

  private expect(isIntact: boolean): void {
    if (!isIntact) throw new InputError("its compressed data are damaged or cut short", { file: this.file });
  }
}

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** A little-endian number of `size` bytes; NaN where they lie outside. */
function wordAt(bytes: Uint8Array, at: number, size: number = 4): number {
  let word = 0;
  for (let k = size - 1; k >= 0; k--) word = word * 256 + bytes[at + k];
  return word;
}

const [DIRECTORY_ENTRY, DIRECTORY_END, DIRECTORY_END_64] = [0x02014b50, 0x06054b50, 0x06064b50];

/** The checksum of each file in the central directory of a ZIP archive (PKWARE's APPNOTE, 4.3.12 to 4.3.16). */
function listedChecksums(archive: Uint8Array): number[] {
  const lastOf = (signature: number): number =>
    archive.findLastIndex((_, at) => wordAt(archive, at) === signature);
  let at = wordAt(archive, lastOf(DIRECTORY_END) + 16);
  if (at === 0xffffffff) at = wordAt(archive, lastOf(DIRECTORY_END_64) + 48);
  const checksums: number[] = [];
  while (wordAt(archive, at) === DIRECTORY_ENTRY) {
    checksums.push(wordAt(archive, at + 16));
    const [name, extra, comment] = [28, 30, 32].map((offset) => wordAt(archive, at + offset, 2));
    at += 46 + name + extra + comment;
  }
  return checksums;
}
