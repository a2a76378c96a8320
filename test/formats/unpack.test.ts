import { deflateSync, gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/index.js";
import { Unpacker } from "../../src/formats/text/unpack.js";

const numbers = (count: number) => Buffer.from(Array.from({ length: count }, (_, k) => Math.sin(k)).join());
const kinds = {
  gzip: { pack: gzipSync, unpack: (unpacker: Unpacker, bytes: Uint8Array) => unpacker.gzip(bytes) },
  zlib: { pack: deflateSync, unpack: (unpacker: Unpacker, bytes: Uint8Array) => unpacker.zlib(bytes) },
  zip: {
    pack: (bytes: Uint8Array) => zipSync({ "a/b.xml": bytes, empty: new Uint8Array() }),
    unpack: (unpacker: Unpacker, bytes: Uint8Array) => [...unpacker.zip(bytes).values()][0],
  },
};

describe.each(Object.entries(kinds))("%s", (_, { pack, unpack }) => {
  it("unpacks what was packed, up to the limit and no further", () => {
    const content = numbers(5000);
    expect(content.equals(unpack(new Unpacker("f", content.length), pack(content)))).toBe(true);
    expect(() => unpack(new Unpacker("f", content.length - 1), pack(content))).toThrow(/f: too many bytes/);
  });

  it("counts all the parts of a file together", () => {
    const [unpacker, packed] = [new Unpacker("f", 150), pack(Buffer.alloc(100))];
    unpack(unpacker, packed);
    expect(() => unpack(unpacker, packed)).toThrow(/the limit is 150/);
  });

  it("gives the content or a refusal, wherever a byte is changed or the file is cut", () => {
    const content = numbers(12);
    const packed = pack(content);
    for (let at = 0; at < packed.length; at++) {
      for (const damaged of [packed.with(at, packed[at] ^ 4), packed.subarray(0, at)]) {
        try {
          expect(content.equals(unpack(new Unpacker("f"), damaged))).toBe(true);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }
    }
  });
});

it("joins the members of a gzip file", () => {
  const parts = [numbers(5000), numbers(7), numbers(3000)];
  const content = new Unpacker("f").gzip(Buffer.concat(parts.map((part) => gzipSync(part))));
  expect(Buffer.concat(parts).equals(content)).toBe(true);
});
