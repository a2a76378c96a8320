import { InputError } from "../../core/input-error.js";

// The layout is that of MathWorks' "MAT-File Format", chapter 1: a file is a run of elements, each a tag with its
// type and length and then its data. An array is an element whose data are further elements.

export const ARRAY = 14;
export const COMPRESSED = 15;
export const UTF8 = 16;

type Getter = (view: DataView, at: number, isLittle: boolean) => number;

const UINT8: [number, Getter] = [1, (view, at) => view.getUint8(at)];
const UINT16: [number, Getter] = [2, (view, at, isLittle) => view.getUint16(at, isLittle)];
const UINT32: [number, Getter] = [4, (view, at, isLittle) => view.getUint32(at, isLittle)];

/** The size and the reader of each type of number. Types 16 to 18 are text in UTF-8, UTF-16 and UTF-32. */
const NUMBER_TYPES: Readonly<Record<number, [bytes: number, get: Getter] | undefined>> = {
  1: [1, (view, at) => view.getInt8(at)],
  2: UINT8,
  3: [2, (view, at, isLittle) => view.getInt16(at, isLittle)],
  4: UINT16,
  5: [4, (view, at, isLittle) => view.getInt32(at, isLittle)],
  6: UINT32,
  7: [4, (view, at, isLittle) => view.getFloat32(at, isLittle)],
  9: [8, (view, at, isLittle) => view.getFloat64(at, isLittle)],
  12: [8, (view, at, isLittle) => Number(view.getBigInt64(at, isLittle))],
  13: [8, (view, at, isLittle) => Number(view.getBigUint64(at, isLittle))],
  16: UINT8,
  17: UINT16,
  18: UINT32,
};

export function damaged(detail: string): InputError {
  return new InputError(`the MAT-file is damaged or cut short: ${detail}`);
}

export class Element {
  private readonly view: DataView;
  private at: number = 0;

  constructor(
    readonly type: number,
    readonly bytes: Uint8Array,
    readonly isLittle: boolean,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** How many numbers it holds. */
  get count(): number {
    return Math.floor(this.bytes.length / this.numberType[0]);
  }

  number(index: number): number {
    const [size, get] = this.numberType;
    if ((index + 1) * size > this.bytes.length) throw damaged("an array has too few values");
    return get(this.view, index * size, this.isLittle);
  }

  /** Whether a further element lies within it. */
  get hasNext(): boolean {
    return this.at < this.bytes.length;
  }

  /** The next element within it. One of up to four bytes may be packed into its own tag. */
  next(): Element {
    const { at, view, isLittle, bytes } = this;
    if (at + 8 > bytes.length) throw damaged("an element is missing");
    const first = view.getUint32(at, isLittle);
    const isSmall = first >>> 16 !== 0;
    const [type, start, length] = isSmall
      ? [first & 0xffff, at + 4, first >>> 16]
      : [first, at + 8, view.getUint32(at + 4, isLittle)];
    if (start + length > bytes.length || (isSmall && length > 4))
      throw damaged("an element is longer than its place");
    // Elements are padded to eight bytes, but for compressed ones.
    this.at = isSmall ? at + 8 : start + (type === COMPRESSED ? length : 8 * Math.ceil(length / 8));
    return new Element(type, bytes.subarray(start, start + length), isLittle);
  }

  private get numberType(): [number, Getter] {
    const found = NUMBER_TYPES[this.type];
    if (!found) throw damaged(`numbers cannot have the type ${this.type}`);
    return found;
  }
}
