import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";

const source = join(import.meta.dirname, "..", "src");

/** By folder of src/, the other folders that its own files import from, for values or for types. */
function folderImports() {
  const imports = new Map<string, Set<string>>();
  for (const file of readdirSync(source, { recursive: true, encoding: "utf8" })) {
    if (!file.endsWith(".ts")) continue;
    const folder = dirname(file);
    const targets = imports.get(folder) ?? new Set();
    for (const [, path] of readFileSync(join(source, file), "utf8").matchAll(
      /(?:from |import\()"(\.[^"]+)"/g,
    ))
      targets.add(dirname(join(folder, path)));
    targets.delete(folder);
    imports.set(folder, targets);
  }
  return imports;
}

it("has no folders that import each other in a circle", () => {
  const imports = folderImports();
  const circles: string[] = [];
  const done = new Set<string>();
  const visit = (folder: string, path: string[]) => {
    if (path.includes(folder)) circles.push([...path.slice(path.indexOf(folder)), folder].join(" → "));
    if (path.includes(folder) || done.has(folder)) return;
    for (const target of imports.get(folder) ?? []) visit(target, [...path, folder]);
    done.add(folder);
  };
  for (const folder of imports.keys()) visit(folder, []);
  expect(circles).toEqual([]);
});
