import { describe, expect, it } from "vitest";
import { boundOpf, verifyCertificate } from "../../src/index.js";
import { readNetwork } from "../../src/node.js";
import { pglibRows } from "../support/bound-reference.js";
import { readPublicCase } from "../support/opf-reference.js";
import { hasData, sharedPath } from "../support/shared.js";

async function checkCertificate(network, options) {
  const result = await boundOpf(network, { ...options, certificate: true });
  const verified = verifyCertificate(network, JSON.parse(JSON.stringify(result.certificate)));
  expect(verified.valid).toBe(true);
  expect(Math.abs(verified.lowerBound! / result.lowerBound! - 1)).toBeLessThan(1e-5);
  return result;
}

describe.skipIf(!hasData("pglib-opf", "pglib-opf-hard"))("certificates of the PGLib-OPF cases", () => {
  it.each(pglibRows(0, Infinity))("prove the bound of soc: $file", async ({ file }) => {
    await checkCertificate(await readPublicCase(file), { local: false });
  });

  it.each(pglibRows(0, 2000))("prove the bound of sdp: $file", async ({ file }) => {
    await checkCertificate(await readPublicCase(file), { method: "sdp", local: false });
  });

  it.each(pglibRows(0, 300).filter(({ file }) => !file.includes("__")))(
    "prove a gap of 0.1%: $file",
    async ({ file }) => {
      expect((await checkCertificate(await readPublicCase(file), { targetGap: 0.1 })).status).toBe("optimal");
    },
  );

  it("prove a gap that needs tightened limits", async () => {
    const network = await readNetwork(sharedPath("data/pglib-opf-hard/pglib_opf_case179_goc__api.m"));
    const { status, certificate } = await checkCertificate(network, { targetGap: 0.1 });
    expect([status, certificate!.proof.splits!.length > 0]).toEqual(["optimal", true]);
  });
});
