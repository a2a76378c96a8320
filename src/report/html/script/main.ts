// The script of every report. The build bundles it, with what it imports, into report/generated/page-assets.ts.
import { enableExplorer } from "./explorer.js";
import { enableTable } from "./table.js";

document.querySelectorAll("section.table").forEach(enableTable);
document.querySelectorAll("section.explorer").forEach(enableExplorer);
