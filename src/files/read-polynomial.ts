import { Fields } from "../core/fields.js";
import { parsePolynomialProblem } from "../formats/pop/read.js";
import type { TextOptions } from "../formats/text/decode.js";
import type { PolynomialProblem } from "../polynomial/methods/problem/problem.js";
import { readBytes } from "./read.js";

/** Reads a polynomial problem from a `.pop` file. */
export async function readPolynomialProblem(
  path: string,
  options: Pick<TextOptions, "encoding"> = {},
): Promise<PolynomialProblem> {
  new Fields(options, "", ["encoding"]);
  return parsePolynomialProblem(await readBytes(path), { file: path, encoding: options.encoding });
}
