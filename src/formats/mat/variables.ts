import { InputError } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { type Value, tabulate, zeros } from "../matlab/value.js";
import { Unpacker } from "../text/unpack.js";
import { ARRAY, COMPRESSED, Element, UTF8, damaged } from "./elements.js";
import { HEADER_BYTES } from "./signature.js";

const [CELL, STRUCT, CHAR, SPARSE, DOUBLE, UINT64, OPAQUE] = [1, 2, 4, 5, 6, 15, 17];
const COMPLEX_FLAG = 0x800;
/** Of the numbers in a file, which may be stored in a byte each and take eight here. */
const MOST_NUMBERS = 50_000_000;
/** Of the arrays in a file: each name in a cell array is one. */
const MOST_ARRAYS = limits.rows;
/** Far above the 63 characters that MATLAB allows. */
const LONGEST_NAME = 4096;

/** The variables of a MAT-file of versions 5 to 7. */
export function readVariables(bytes: Uint8Array, file: string | undefined): Map<string, Value> {
  try {
    const order = String.fromCharCode(...bytes.subarray(HEADER_BYTES - 2, HEADER_BYTES));
    if (order !== "IM" && order !== "MI") throw damaged("its header has no mark of byte order");
    const body = new Element(0, bytes.subarray(HEADER_BYTES), order === "IM");
    const [unpacker, reader] = [new Unpacker(file), new ArrayReader()];
    const variables = new Map<string, Value>();
    while (body.hasNext) {
      let element = body.next();
      if (element.type === COMPRESSED)
        element = new Element(0, unpacker.zlib(element.bytes), body.isLittle).next();
      const { name, value } = reader.read(element, 0);
      // The variable without a name holds the inner state of the file's objects.
      if (name !== "") variables.set(name, value);
    }
    return variables;
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { file }) : error;
  }
}

/** Reads arrays, and counts what they hold, which bounds the memory that any file can take. */
class ArrayReader {
  private numbers: number = 0;
  private arrays: number = 0;

  read(array: Element, depth: number): { name: string; value: Value } {
    checkLimit(depth, limits.nesting, "levels of nesting");
    checkLimit(++this.arrays, MOST_ARRAYS, "arrays");
    if (array.type !== ARRAY) throw damaged(`an element of type ${array.type} stands where an array should`);
    if (!array.hasNext) return { name: "", value: zeros(0, 0) };
    const flags = array.next().number(0);
    const kind = flags & 0xff;
    // An object of a newer class, such as a string or a table, has no sizes before its name.
    if (kind === OPAQUE)
      return { name: nameIn(array.next().bytes), value: { kind: "unread", what: "an object", rows: 1 } };
    const sizes = array.next();
    const [rows, columns] = [sizes.number(0), sizes.number(1)];
    if (![rows, columns].every((size) => Number.isInteger(size) && size >= 0))
      throw damaged("an array has no valid size");
    const name = nameIn(array.next().bytes);
    const what = unreadKind(flags, sizes.count, rows * columns);
    if (what) return { name, value: { kind: "unread", what, rows } };
    if (rows * columns === 0)
      return { name, value: kind === CHAR ? { kind: "text", value: "" } : zeros(0, 0) };
    checkLimit((this.numbers += rows * columns), MOST_NUMBERS, "numbers");
    if (kind === STRUCT) return { name, value: this.struct(array, depth) };
    if (kind === CELL) return { name, value: this.cell(array, rows, columns, depth) };
    const data = array.next();
    if (kind === CHAR) return { name, value: textOf(data, rows, columns) };
    if (data.count !== rows * columns) throw damaged("an array's size does not fit its values");
    // MATLAB stores column after column, and whole numbers in the smallest type that holds them.
    return { name, value: tabulate(rows, columns, (row, column) => data.number(column * rows + row) + 0) };
  }

  private struct(array: Element, depth: number): Value {
    const width = array.next().number(0);
    const names = array.next().bytes;
    if (names.length > 0 && !(width >= 1)) throw damaged("a struct's field names have no length");
    const fields = new Map<string, Value>();
    for (let at = 0; at < names.length; at += width) {
      fields.set(nameIn(names.subarray(at, at + width)), this.read(array.next(), depth + 1).value);
    }
    return { kind: "struct", fields };
  }

  private cell(array: Element, rows: number, columns: number, depth: number): Value {
    const cells: Value[][] = [];
    for (let k = 0; k < rows * columns; k++)
      (cells[k % rows] ??= []).push(this.read(array.next(), depth + 1).value);
    return { kind: "cell", rows: cells };
  }
}

/** What an array is, if it is of a kind that no part of a case can be. */
function unreadKind(flags: number, dimensions: number, entries: number): string | undefined {
  const kind = flags & 0xff;
  if (kind === SPARSE) return "a sparse matrix";
  if (![CELL, STRUCT, CHAR].includes(kind) && (kind < DOUBLE || kind > UINT64)) return "an object";
  if (flags & COMPLEX_FLAG) return "a complex matrix";
  if (dimensions > 2) return "an array of more than two dimensions";
  return kind === STRUCT && entries > 1 ? "an array of structs" : undefined;
}

function nameIn(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes.subarray(0, LONGEST_NAME)).split("\0")[0];
}

/** Several rows of characters are a list of names. */
function textOf(data: Element, rows: number, columns: number): Value {
  checkLimit(rows, limits.rows, "rows");
  checkLimit(data.count, limits.cells, "characters");
  const character = (code: number): string =>
    code >= 0 && code <= 0x10ffff ? String.fromCodePoint(Math.floor(code)) : "\ufffd";
  const characters =
    data.type === UTF8
      ? [...new TextDecoder().decode(data.bytes)]
      : Array.from({ length: data.count }, (_, k) => character(data.number(k)));
  if (rows === 1) return { kind: "text", value: characters.join("") };
  const rowAt = (row: number): string =>
    Array.from({ length: columns }, (_, k) => characters[k * rows + row]).join("");
  return {
    kind: "cell",
    rows: Array.from({ length: rows }, (_, row) => [{ kind: "text", value: rowAt(row) }]),
  };
}
