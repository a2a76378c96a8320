import { InputError } from "../../core/input-error.js";
import { listed, quote } from "../../core/wording.js";
import type { Network } from "../../network/network.js";
import type { Value } from "../matlab/value.js";
import { CaseFields, networkFromFields } from "../matpower/fields.js";
import { fileStem } from "../text/file-name.js";
import { readVariables } from "./variables.js";

/** Reads a MATPOWER case from a MAT-file: from the struct that holds it, or else from the file's own variables. */
export function parseMatFile(bytes: Uint8Array, file: string | undefined): Network {
  const variables = readVariables(bytes, file);
  const fields = new CaseFields();
  const parts = findCase(variables, file);
  for (const [name, value] of parts) fields.add(name, value, { file });
  const present = listed([...parts.keys()].map(quote)) || "nothing";
  return networkFromFields(
    fields,
    file === undefined ? "network" : fileStem(file),
    (name) =>
      new InputError(`this MAT-file holds no MATPOWER case: it has ${present}, but no ${name}`, { file }),
  );
}

function findCase(
  variables: ReadonlyMap<string, Value>,
  file: string | undefined,
): ReadonlyMap<string, Value> {
  const structs = new Map(
    [...variables].flatMap(([name, value]) => (value.kind === "struct" ? [[name, value.fields]] : [])),
  );
  const cases = [...structs].filter(([, fields]) => fields.has("bus"));
  const usual = structs.get("mpc");
  if (usual || cases.length <= 1) return usual ?? cases[0]?.[1] ?? variables;
  const names = listed(cases.map(([name]) => quote(name)));
  throw new InputError(`this MAT-file holds several cases (${names}): save one alone, or name it mpc`, {
    file,
  });
}
