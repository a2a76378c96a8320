import { fstatSync, writeSync } from "node:fs";

/**
 * Standard output or standard error. Text for a file or a pipe goes straight to the descriptor, because loading
 * Node's streams takes an eighth of a small command's time.
 */
export class StandardStream {
  private stream: NodeJS.WriteStream | undefined;
  private isBroken: boolean = false;

  constructor(
    private readonly descriptor: number,
    private readonly openStream: () => NodeJS.WriteStream,
    private readonly onFailure: (error: NodeJS.ErrnoException) => void,
  ) {}

  /** Node's own stream, if this is a terminal. */
  get terminal(): NodeJS.WriteStream | undefined {
    return fstatSync(this.descriptor).isCharacterDevice() && this.nodeStream().isTTY
      ? this.stream
      : undefined;
  }

  write(text: string): void {
    if (this.isBroken) return;
    const stream = this.stream ?? this.terminal;
    if (stream) stream.write(text);
    else this.writeDirectly(Buffer.from(text));
  }

  private writeDirectly(bytes: Buffer): void {
    let written = 0;
    try {
      while (written < bytes.length) written += writeSync(this.descriptor, bytes, written);
    } catch (error) {
      const failure = error as NodeJS.ErrnoException;
      // A pipe that does not block is full. Node's stream waits for it, and takes all later text to keep the order.
      if (failure.code === "EAGAIN") this.nodeStream().write(bytes.subarray(written));
      else this.fail(failure);
    }
  }

  private nodeStream(): NodeJS.WriteStream {
    return (this.stream ??= this.openStream().on("error", (error) => this.fail(error)));
  }

  private fail(error: NodeJS.ErrnoException): void {
    this.isBroken = true;
    this.onFailure(error);
  }
}
