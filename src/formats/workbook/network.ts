import { InputError } from "../../core/input-error.js";
import { listed, quote } from "../../core/wording.js";
import type { Network } from "../../network/network.js";
import { FOLDER_FILES, type FolderFiles, parseCsvFolder } from "../csv/read.js";
import { fileStem } from "../text/file-name.js";
import { type Sheet, type Workbook, sheetNamed } from "./workbook.js";

const PLURALS: Readonly<Record<string, readonly string[]>> = {
  bus: ["buses"],
  gen: ["gens", "generators"],
  branch: ["branches", "lines"],
};

/** The sheets that stand for the files of a network's folder. None unless there are buses and branches. */
export function networkSheets(
  book: Workbook,
  except?: Sheet,
): Partial<Record<keyof FolderFiles, Sheet>> | undefined {
  const found = FOLDER_FILES.map((name) => [name, sheetNamed(book, name, ...(PLURALS[name] ?? []))] as const);
  const sheets = Object.fromEntries(found.filter(([, sheet]) => sheet !== undefined && sheet !== except));
  return sheets.bus && sheets.branch ? sheets : undefined;
}

/** Beside a sheet of `offers`, a network needs no generators of its own. */
export function networkOfWorkbook(book: Workbook, offers?: Sheet): Network {
  const sheets = networkSheets(book, offers);
  const gen = sheets?.gen ?? (offers && { file: book.file, content: "GEN_BUS,PMAX" });
  if (!sheets || !gen) {
    const names = listed(book.sheets.map(({ name }) => quote(name)));
    throw new InputError(
      `a network's workbook has the sheets "bus", "gen" and "branch", but this has ${names}`,
      {
        file: book.file,
      },
    );
  }
  const network = parseCsvFolder({ ...sheets, gen }, book.file);
  const name = sheets.case ? network.name : fileStem(book.file);
  return { ...network, name, warnings: [...book.warnings, ...network.warnings] };
}
