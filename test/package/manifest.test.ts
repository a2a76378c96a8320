import { minVersion, satisfies } from "semver";
import { expect, it } from "vitest";
import lock from "../../package-lock.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };

it("asks for a Node on which every dependency runs", () => {
  const oldest = minVersion(manifest.engines.node)!;
  const unmet = Object.entries(lock.packages).filter(
    ([, entry]) => "engines" in entry && !satisfies(oldest, entry.engines.node ?? "*"),
  );
  expect(unmet.map(([path]) => path)).toEqual([]);
});
