import { InputError } from "../../core/input-error.js";
import { quote } from "../../core/wording.js";
import type { Network } from "../../network/network.js";
import { type Workspace, interpret } from "../matlab/interpret.js";
import { parseScript } from "../matlab/parse-script.js";
import type { Value } from "../matlab/value.js";
import { lineAt } from "../text/decode.js";
import { INDEX_CONSTANTS } from "./columns.js";
import { CaseFields, isCaseField, networkFromFields } from "./fields.js";

/** What a version 1 file returns, in order. */
const VERSION_1_OUTPUTS = ["basemva", "bus", "gen", "branch", "areas", "gencost"];

/** Reads the decoded text of a MATPOWER case, of version 1 or 2. */
export function parseMatpower(text: string, file: string | undefined, fallbackName: string): Network {
  const script = parseScript(text, file);
  const fields = caseFields(interpret(script.statements, INDEX_CONSTANTS, file), script.outputs, file);
  const missing = (name: string): InputError =>
    new InputError(`the file ends without a ${name}: is it cut short, or not a MATPOWER case?`, {
      file,
      line: lineAt(text, text.length - 1),
    });
  return networkFromFields(fields, script.name ?? fallbackName, missing);
}

/** The fields of the case's struct, or version 1's variables. */
function caseFields({ variables, lines }: Workspace, outputs: readonly string[], file?: string): CaseFields {
  const structs = [...variables.keys()].filter((name) => variables.get(name)?.kind === "struct");
  const holder = [...outputs, "mpc", ...structs].find((name) => structs.includes(name));
  const struct = outputs.length > 1 || holder === undefined ? undefined : variables.get(holder);
  const fields = new CaseFields();
  const add = (name: string, value: Value | undefined, path: string): void => {
    const place = { file, line: lines.get(path) ?? lines.get(holder ?? "") ?? 1 };
    if (value) fields.add(name, value, place, path);
  };
  if (struct?.kind === "struct") {
    const stray = structs.find((name) => name !== holder && name.toLowerCase() === holder?.toLowerCase());
    if (stray)
      throw new InputError(`${quote(stray)} and ${quote(holder ?? "")} differ only in letter case`, {
        file,
        line: [...lines].find(([path]) => path.startsWith(stray))?.[1],
      });
    for (const [name, value] of struct.fields) add(name, value, `${holder}.${name}`);
  } else if (outputs.length > 1) {
    const names =
      outputs.length === 5 && /cost/i.test(outputs[4])
        ? VERSION_1_OUTPUTS.toSpliced(4, 1)
        : VERSION_1_OUTPUTS;
    outputs.slice(0, names.length).forEach((output, k) => add(names[k], variables.get(output), output));
  } else {
    for (const [name, value] of variables) if (isCaseField(name)) add(name, value, name);
  }
  return fields;
}
