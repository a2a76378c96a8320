import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { root, scratchFolder, start } from "../support/cli.js";
import { expectedRows } from "../support/shared.js";

it("lays out the public cases, shows no folder half filled, and resumes", async () => {
  const asked: string[] = [];
  let broken = true;
  const server = createServer(({ url }, response) => {
    asked.push(url!);
    if (broken && asked.length === 3) response.writeHead(503).end();
    else
      response.end(readFileSync(join(root, url!.endsWith(".m") ? "cases/mesh5.m" : "cases/day-ahead.json")));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const folder = scratchFolder();
  const mirror = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const env = { ...process.env, GRIDCONE_SHARED: folder, GRIDCONE_BASE_URL: mirror };
  const lay = () => start(process.execPath, ["bin/fetch-data.mjs"], { env }).ended;

  expect(await lay()).toMatchObject({ code: 1, stderr: expect.stringMatching(/^error: .*status 503\n$/) });
  expect(readdirSync(join(folder, "data"))).not.toContain("pglib-opf");
  broken = false;
  expect(await lay()).toMatchObject({ code: 0, stdout: expect.stringContaining("CC BY 4.0") });
  expect(readdirSync(join(folder, "data"))).toEqual(["pglib-opf", "pglib-opf-hard", "pglib-uc"]);
  const files = expectedRows("pglib-opf.csv").map(({ file }) => file);
  expect(readdirSync(join(folder, "data/pglib-opf")).sort()).toEqual(files.sort());
  expect(readdirSync(join(folder, "data/pglib-uc/rts_gmlc"))).toContain("2020-01-27.json");
  expect(asked.length - new Set(asked).size).toBe(1);
});
