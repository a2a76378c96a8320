import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { chordalExtension } from "../../src/polynomial/chordal.js";

const graphs = fc.integer({ min: 1, max: 30 }).chain((count) => {
  const group = fc.uniqueArray(fc.nat(count - 1), { maxLength: 3 });
  return fc.tuple(fc.constant(count), fc.array(group, { maxLength: 60, size: "max" }));
});
const holds = (set: readonly number[], members: readonly number[]) => members.every((v) => set.includes(v));

describe("chordalExtension", () => {
  it("covers every group with maximal cliques that have the running intersection property", () => {
    fc.assert(
      fc.property(graphs, ([count, groups]) => {
        const { cliques } = chordalExtension(count, groups);
        for (const group of groups) expect(cliques.some(({ vertices }) => holds(vertices, group))).toBe(true);
        const seen = new Set<number>();
        cliques.forEach(({ vertices, parent, separator }, k) => {
          expect(vertices.filter((vertex) => seen.has(vertex))).toEqual(separator);
          expect(parent).toBeLessThan(k);
          expect(holds(cliques[parent]?.vertices ?? [], separator)).toBe(true);
          expect(cliques.filter((other) => holds(other.vertices, vertices))).toHaveLength(1);
          for (const vertex of vertices) seen.add(vertex);
        });
        expect(seen.size).toBe(count);
      }),
    );
  });

  it("keeps to a limit on the cliques, and still covers every group", () => {
    fc.assert(
      fc.property(graphs, fc.integer({ min: 2, max: 8 }), ([count, groups], limit) => {
        const { cliques } = chordalExtension(count, groups, limit);
        for (const group of groups) expect(cliques.some(({ vertices }) => holds(vertices, group))).toBe(true);
        for (const { vertices, parent, separator } of cliques) {
          expect(new Set(vertices).size).toBe(vertices.length);
          expect(vertices.length <= limit || groups.some((group) => holds(group, vertices))).toBe(true);
          expect(holds(vertices, separator) && holds(cliques[parent]?.vertices ?? [], separator)).toBe(true);
        }
      }),
    );
  });

  it("eliminates a vertex of least fill while the cliques are small", () => {
    fc.assert(
      fc.property(graphs, ([count, groups]) => {
        const edges = new Set(groups.flatMap((group) => group.flatMap((a) => group.map((b) => `${a} ${b}`))));
        const left = new Set(Array(count).keys());
        const lacking = (vertex: number) => {
          const around = [...left].filter((other) => other !== vertex && edges.has(`${vertex} ${other}`));
          return around
            .flatMap((a) => around.filter((b) => a !== b).map((b) => `${a} ${b}`))
            .filter((edge) => !edges.has(edge));
        };
        for (const { vertex } of chordalExtension(count, groups).elimination) {
          expect(lacking(vertex).length).toBe(Math.min(...[...left].map((other) => lacking(other).length)));
          for (const edge of lacking(vertex)) edges.add(edge);
          left.delete(vertex);
        }
      }),
      { numRuns: 30 },
    );
  });

  it("takes a core that is too dense to matter as one clique", () => {
    const core = [...Array(200).keys()];
    const { cliques } = chordalExtension(201, [core, [0, 200]]);
    expect(cliques.map(({ vertices, parent }) => [vertices.length, parent])).toEqual([
      [200, -1],
      [2, 0],
    ]);
  });

  it("leaves a tree as its edges", () => {
    const edges = [...Array(20).keys()].map((k) => [k >> 1, k + 1]);
    expect(chordalExtension(21, edges).cliques.map(({ vertices }) => vertices.length)).toEqual(
      Array(20).fill(2),
    );
  });

  it("merges large cliques that nearly coincide", () => {
    const shared = [...Array(12).keys()];
    const groups = [12, 13].map((vertex) => [...shared, vertex]);
    expect(chordalExtension(14, groups).cliques).toHaveLength(1);
  });
});
