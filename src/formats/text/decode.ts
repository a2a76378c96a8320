import { InputError } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { quote } from "../../core/wording.js";
import { fileExtension } from "./file-name.js";

export interface TextOptions {
  /** The name that messages give the input. */
  readonly file?: string;
  /** For bytes that are neither UTF-8, UTF-16 nor Windows-1252: a label such as "shift_jis". */
  readonly encoding?: string;
}

/** Bytes 0x80 to 0x9F of Windows-1252, which some versions of Node decode as if they were Latin-1. */
const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The start of a file that tells its encoding: a header line or more. */
const SAMPLE_BYTES = 400;

const PYPSA_ADVICE =
  "if it is a PyPSA network, write its tables with export_to_csv_folder, and give generators.csv";

const BINARY_SIGNATURES: readonly (readonly [string, string])[] = [
  [
    "PK\x03\x04",
    "a ZIP archive: unpack it. An Excel workbook is read from its path, by readMarket or readNetwork",
  ],
  ["\xd0\xcf\x11\xe0", "an Excel 97 workbook, or one with a password: save it as .xlsx or CSV"],
  ["\x1f\x8b", "compressed with gzip: unpack it first"],
  ["MATLAB 5.0 MAT", "a MAT-file, which is read only as a MATPOWER case: save a table as CSV"],
  ["MATLAB 7.3 MAT", "a MAT-file of version 7.3: save it with -v7, or as text with savecase('name.m', mpc)"],
  ["\x89HDF", `an HDF5 or netCDF file: ${PYPSA_ADVICE}`],
  ["CDF\x01", `a netCDF file: ${PYPSA_ADVICE}`],
  ["CDF\x02", `a netCDF file: ${PYPSA_ADVICE}`],
  ["FuP_pHyS", "a saved case of PSS/E: save it as a RAW file"],
  ["PAR1\x15", "a Parquet file: save the table as CSV"],
  ["SQLite format 3", "an SQLite database: save the table as CSV"],
];

/** Binary formats that only their extension tells. */
const BINARY_EXTENSIONS: ReadonlyMap<string, string> = new Map([
  ["mat", "a MAT-file of version 4, or a damaged one: save it with -v7"],
  ["sav", "a saved case of PSS/E or PSLF: save it as a RAW file"],
  ["pwb", "a PowerWorld case: save it as a PSS/E RAW file"],
  ["pfd", "a PowerFactory project: export it as a PSS/E RAW file"],
]);

export function isGzip(input: string | Uint8Array): input is Uint8Array {
  return input instanceof Uint8Array && input[0] === 0x1f && input[1] === 0x8b;
}

/** The text of a file in any usual encoding, with no byte-order mark and with "\n" ending its lines. */
export function decodeText(input: string | Uint8Array, { file, encoding }: TextOptions = {}): string {
  if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
    throw new InputError("the input must be a string or a Uint8Array", { file });
  }
  checkLimit(input.length, limits.fileBytes, "bytes", { file });
  let text = typeof input === "string" ? input : decodeBytes(input, file, encoding);
  if (text.startsWith("\ufeff")) text = text.replace(/^\ufeff+/, "");
  // DOS programs end a file with Ctrl-Z.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  if (text.includes("\r")) text = text.replace(/\r\r\n|\r\n?/g, "\n");
  const nul = text.indexOf("\0");
  if (nul >= 0) {
    const known = BINARY_EXTENSIONS.get(fileExtension(file ?? ""));
    const reason = known ? `this seems to be ${known}` : "this is not text: it holds a NUL byte";
    throw new InputError(reason, { file, line: lineAt(text, nul) });
  }
  if (!/\S/.test(text)) throw new InputError("the file is empty", { file, line: 1 });
  return text;
}

/** Western words have no four accented letters in a row, and "Ã" before a sign is UTF-8 that was misread. */
const GARBLED = new RegExp(`[\xa1-\xff${WINDOWS_1252_HIGH}]{4,20}|[ÂÃ][\xa0-\xbf${WINDOWS_1252_HIGH}]`);

/** A warning where names look as if the guess of Windows-1252 was wrong. Numbers are the same in any code page. */
export function encodingWarnings(names: string): string[] {
  const garbled = GARBLED.exec(names)?.[0];
  if (garbled === undefined || !/\p{L}|[\xa1-\xbf]/u.test(garbled)) return [];
  return [
    `Text such as ${quote(garbled)} looks garbled: save the file as UTF-8, or name its encoding with --encoding.`,
  ];
}

/** The line, from 1, of a position in decoded text. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

function decodeBytes(bytes: Uint8Array, file: string | undefined, encoding: string | undefined): string {
  const head = String.fromCharCode(...bytes.subarray(0, 16));
  const binary = BINARY_SIGNATURES.find(([signature]) => head.startsWith(signature));
  if (binary) throw new InputError(`this is ${binary[1]}`, { file });
  if (head.startsWith("\xff\xfe\0\0") || head.startsWith("\0\0\xfe\xff")) {
    throw new InputError("the file is in UTF-32: save it as UTF-8", { file });
  }
  const label = markedEncoding(head) ?? encoding ?? unmarkedUtf16(bytes);
  if (label !== undefined) return decodeAs(label, bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decodeAs(startsWithKana(bytes) ? "shift_jis" : "windows-1252", bytes);
  }
}

/** Three kana in a row are Shift JIS. In Windows-1252 every other one of their bytes would be "‚", "ƒ" or unused. */
function startsWithKana(bytes: Uint8Array): boolean {
  const opening = String.fromCharCode(...bytes.subarray(0, SAMPLE_BYTES));
  return /(?:\x82[\x9f-\xf1]|\x83[\x40-\x96]|\x81\x5b){3}/.test(opening);
}

function markedEncoding(head: string): string | undefined {
  if (head.startsWith("\xff\xfe")) return "utf-16le";
  if (head.startsWith("\xfe\xff")) return "utf-16be";
  return head.startsWith("\xef\xbb\xbf") ? "utf-8" : undefined;
}

/** Mostly-ASCII text in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += byte === 0 ? 1 : 0));
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeAs(label: string, bytes: Uint8Array): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(label);
  } catch {
    throw new InputError(`${quote(String(label))} is not a known encoding`, { field: "encoding" });
  }
  const text = decoder.decode(bytes);
  if (decoder.encoding !== "windows-1252") return text;
  return text.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252_HIGH[character.charCodeAt(0) - 0x80]);
}
