// Embeds the report's script and styles in a module, each with the hash that the page's security policy names.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "rolldown";

const MODULE = "src/report/generated/page-assets.ts";

function asset(name, source) {
  // A browser hashes the text after it has turned CR LF into LF.
  const text = source.replaceAll("\r\n", "\n");
  const hash = `sha256-${createHash("sha256").update(text).digest("base64")}`;
  return `export const ${name}: { readonly text: string; readonly hash: string } = ${JSON.stringify({ text, hash })};\n`;
}

export async function buildPageAssets() {
  const { output } = await build({
    input: "src/report/html/script/main.ts",
    write: false,
    output: { format: "iife", minify: true },
  });
  const module =
    asset("script", output[0].code) + asset("style", readFileSync("src/report/html/page.css", "utf8"));
  if (existsSync(MODULE) && readFileSync(MODULE, "utf8") === module) return;
  mkdirSync("src/report/generated", { recursive: true });
  writeFileSync(MODULE, module);
}
