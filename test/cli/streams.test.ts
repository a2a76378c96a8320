import { execFileSync } from "node:child_process";
import { closeSync, constants, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { expect, it, vi } from "vitest";
import { StandardStream } from "../../src/cli/terminal/streams.js";
import { scratchFolder } from "../support/cli.js";

function nonBlockingPipe() {
  const path = join(scratchFolder(), "pipe");
  execFileSync("mkfifo", [path]);
  const [reader, writer] = [constants.O_RDONLY, constants.O_WRONLY].map((mode) =>
    openSync(path, mode | constants.O_NONBLOCK),
  );
  return { reader, writer };
}

it.skipIf(process.platform === "win32")("loses nothing and keeps the order when a pipe is full", () => {
  const { reader, writer } = nonBlockingPipe();
  const rest = new PassThrough({ highWaterMark: 1 << 24 });
  const output = new StandardStream(writer, () => rest as never, expect.unreachable);
  const text = "é".repeat(1 << 20);
  output.write(text);
  const first = Buffer.alloc(1 << 22);
  const length = readSync(reader, first);
  output.write("end");
  expect(Buffer.concat([first.subarray(0, length), rest.read()]).toString() === `${text}end`).toBe(true);
  [reader, writer].forEach((end) => closeSync(end));
});

it.skipIf(process.platform === "win32")("reports once that its reader has gone", () => {
  const { reader, writer } = nonBlockingPipe();
  closeSync(reader);
  const onFailure = vi.fn();
  const output = new StandardStream(writer, expect.unreachable, onFailure);
  output.write("a");
  output.write("b");
  expect(onFailure.mock.calls).toEqual([[expect.objectContaining({ code: "EPIPE" })]]);
  closeSync(writer);
});
