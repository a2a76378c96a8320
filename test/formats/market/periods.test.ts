import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { refusal } from "../../support/refusal.js";
import { inputOf, lines } from "../../support/tables.js";

/** One unit, whose MW are its row's number. */
const table = (cells: string[], header = "period") =>
  lines(`${header};name;mw;price`, ...cells.map((cell, k) => `${cell};a;${k + 1};5`));

describe("periods", () => {
  it.each([
    [["2", "1", "3"], undefined, undefined, [2, 1, 3]],
    [["HE 13", "HE14"], undefined, ["13", "14"], [1, 2]],
    [["H1Q4", "H2Q1"], 15, ["4", "5"], [1, 2]],
    [["23:30", "0:00"], 30, ["23:30", "00:00"], [1, 2]],
    [["01:00", "00:00"], 60, ["00:00", "01:00"], [2, 1]],
    [["00:00-00:15", "00:15-00:30"], 15, ["00:00", "00:15"], [1, 2]],
    [["2031/03/04 06:05:00", "2031-03-04T06:00"], 5, ["2031-03-04 06:00", "2031-03-04 06:05"], [2, 1]],
    [["3/14/2031 11:00 PM", "3/15/2031 12:00 AM"], 60, ["2031-03-14 23:00", "2031-03-15 00:00"], [1, 2]],
    [["01/02/2031 23:00", "02/02/2031 00:00"], 60, ["2031-02-01 23:00", "2031-02-02 00:00"], [1, 2]],
    [["01/02/2031 01:00", "01/02/2031 02:00"], 60, ["01/02/2031 01:00", "01/02/2031 02:00"], [1, 2]],
    [["4-Mar-31 10:00", "Mar 4, 2031 10:30"], 30, ["2031-03-04 10:00", "2031-03-04 10:30"], [1, 2]],
  ])("%j have a length, labels and an order", (cells, periodMinutes, periodLabels, maxMw) => {
    const input = inputOf(table(cells));
    expect([input.periodMinutes, input.periodLabels, input.units[0].maxMw]).toEqual([
      periodMinutes,
      periodLabels,
      maxMw,
    ]);
  });

  it.each([
    [["1", "2", "4"], 4, /period 3 is missing/],
    [["2031-03-04 01:00", "2031-03-04 02:00", "2031-03-04 04:00"], 4, /after 2031-03-04 02:00 is missing/],
    [["1", "02:00"], 3, /not written like "1"/],
    [["2031-03-04 01:00Z", "2031-03-04 02:00"], 3, /not written like/],
    [["2031-02-30 01:00"], 2, /is no period/],
    [["1.5"], 2, /is no period/],
    [["01/02/2031", "05/07/2031"], 2, /ambiguous/],
    [["2031-03-04 00:00-01:00", "2031-03-04 01:00-02:00"], 3, /write a range as/],
  ])("%j are refused", (cells, line, reason) =>
    expect(refusal(() => inputOf(table(cells)))).toMatchObject({
      line,
      reason: expect.stringMatching(reason),
    }),
  );

  it("may lie apart where their length is given, but may not overlap", () => {
    const text = table(["06:00", "06:30", "12:00"]);
    expect(inputOf(text, { periodMinutes: 30 }).warnings?.join()).toMatch(/time is missing before 12:00/);
    expect(refusal(() => inputOf(text, { periodMinutes: 60 })).reason).toMatch(/less than a period/);
  });

  it("that fill a day by number have its length, which turns MWh into MW", () => {
    const rows = Array.from({ length: 48 }, (_, k) => `20310304,${k + 1},10,5`);
    expect(inputOf(lines("date,period,volume (MWh),price", ...rows))).toMatchObject({
      periodMinutes: 30,
      units: [{ maxMw: 20 }],
    });
  });

  it("may skip or repeat the number of an hour when the clocks change", () => {
    const day = (date: string, hours: string[]) =>
      inputOf(
        table(
          hours.map((hour) => `${date};${hour}`),
          "date;hour",
        ),
      );
    expect(day("2031-03-09", ["1", "2", "4", "5"]).periods).toBe(4);
    for (const again of ["2", "02X", "2B"])
      expect(day("2031-11-02", ["1", "2", again, "3"]).units[0].maxMw).toEqual([1, 2, 3, 4]);
    expect(refusal(() => day("2031-03-10", ["1", "2", "4"])).reason).toMatch(/missing/);
  });

  it("keep the order of time through a clock change, as the platform's time zones have it", () => {
    const changes = [
      ["Europe/Madrid", "2031-03-30T01:00Z"],
      ["Europe/London", "2031-10-26T01:00Z"],
      ["America/New_York", "2031-03-09T07:00Z"],
      ["America/New_York", "2031-11-02T06:00Z"],
      ["Australia/Sydney", "2031-04-05T16:00Z"],
    ].map(([timeZone, at]) => ({
      clock: new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "short" }),
      at: Date.parse(at),
    }));
    const property = fc.property(
      fc.constantFrom(...changes),
      fc.constantFrom(15, 30, 60),
      fc.boolean(),
      fc.boolean(),
      ({ clock, at }, minutes, hasOffset, isByUnit) => {
        const periods = 360 / minutes;
        const stamps = Array.from({ length: periods }, (_, k) => {
          const time = at + (k * minutes - 180) * 60_000;
          const hours = (Date.parse(`${clock.format(time)}Z`) - time) / 3_600_000;
          const offset = `${hours < 0 ? "-" : "+"}${String(Math.abs(hours)).padStart(2, "0")}:00`;
          return clock.format(time) + (hasOffset ? offset : "");
        });
        const cells = stamps.map((stamp, k) => ["a", "b"].map((name) => `${stamp},${name},${k + 1},5`));
        const rows = isByUnit ? [0, 1].flatMap((unit) => cells.map((pair) => pair[unit])) : cells.flat();
        const input = inputOf(lines("time,unit,mw,price", ...rows));
        const maxMw = stamps.map((_, k) => k + 1);
        expect(input).toMatchObject({ periods, periodMinutes: minutes, units: [{ maxMw }, { maxMw }] });
        expect(new Set(input.periodLabels).size).toBe(periods);
      },
    );
    fc.assert(property, { numRuns: 25 });
  });

  it("refuses a repeated hour whose rows cannot be told apart", () => {
    const stamps = ["01", "02", "02", "02", "03"].map((hour) => `2031-10-26 ${hour}:00`);
    expect(refusal(() => inputOf(table(stamps))).reason).toMatch(/add the offset from UTC/);
  });
});
