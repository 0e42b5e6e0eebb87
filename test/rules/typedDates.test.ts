import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { mayBeDate, parseTypedDate } from "../../src/rules/forms/typedDate";
import { parseTypedTime } from "../../src/rules/forms/typedTime";

const CULTURES = {
  US: { culture: "en-US", shortDatePattern: "M/d/yyyy", year2000: 36_526 },
  UK: { culture: "en-GB", shortDatePattern: "dd/MM/yyyy", year2000: 36_526 },
  DE: { culture: "de-DE", shortDatePattern: "dd.MM.yyyy", year2000: 36_526 },
  FR: { culture: "fr-FR", shortDatePattern: "dd/MM/yyyy", year2000: 36_526 },
  JP: { culture: "ja-JP", shortDatePattern: "yyyy/MM/dd", year2000: 36_526 },
  from1904: { culture: "en-US", shortDatePattern: "M/d/yyyy", year2000: 35_064 },
};
const JUNE_4 = 46_177;

const read = (text, culture) => (mayBeDate(text) ? parseTypedDate(text, CULTURES[culture]) : undefined);

describe("a typed date", () => {
  it.each([
    ["2026-06-04", "DE", JUNE_4],
    [" 2026\u201306\u201304\u00a0", "US", JUNE_4],
    ["6/4/26", "US", JUNE_4],
    ["4/6/2026", "UK", JUNE_4],
    ["26/6/4", "JP", JUNE_4],
    ["２０２６年６月４日", "JP", JUNE_4],
    ["30/6/2026", "US", JUNE_4 + 26],
    ["4-Jun-26", "US", JUNE_4],
    ["4th of June, 2026", "US", JUNE_4],
    ["Sept. 1, 2026", "UK", JUNE_4 + 89],
    ["1er aout 2026", "FR", JUNE_4 + 58],
    ["June 2026", "US", JUNE_4 - 3],
    ["2026-06-04T18:00", "US", JUNE_4 + 0.75],
    ["Jun 4, 2026 at 6 p.m.", "US", JUNE_4 + 0.75],
    ["2026-06-04", "from1904", JUNE_4 - 1462],
    ["1900-02-28", "US", 59],
    ["1900-03-01", "US", 61],
  ])("%j in %s is %d", (text, culture, serial) => {
    expect(read(text, culture)).toEqual({ serial });
  });

  it.each([
    ["04.06.2026", "US", "could be 2026-06-04 or 2026-04-06"],
    ["4/6/2026", "JP", "could be 2026-06-04 or 2026-04-06"],
    ["1/2", "US", "a date with its year"],
    ["Jun-26", "US", "four digits"],
    ["6/4/35", "US", "four digits"],
    ["2026-02-29", "US", "There is no date"],
    ["13/13/2026", "US", "There is no date"],
    ["2026-06-04 25:00", "US", "24 hours"],
    ["2026-06-04T10:00+02:00", "US", "no time zone"],
    ["1903-12-31", "from1904", "begin in 1904"],
  ])("%j in %s is refused: %s", (text, culture, reason) => {
    expect(read(text, culture).problem).toContain(reason);
  });

  it.each(["B4", "MAR1", "May_2026", "June", "2026!B4", "Jun 2026!B4", "Sales[May 2026]", "5 kg", "1.10"])(
    "%j is no date",
    (text) => expect(read(text, "US")).toBeUndefined(),
  );

  it("is read as each country writes it, short or in words", () => {
    const written = fc.property(
      fc.integer({ min: 61, max: 80_000 }),
      fc.constantFrom("US", "UK", "DE", "FR"),
      fc.constantFrom(undefined, "medium", "long", "full"),
      (serial, country, dateStyle) => {
        const day = new Date(Date.UTC(1899, 11, 30 + serial));
        const text = day.toLocaleDateString(CULTURES[country].culture, { dateStyle, timeZone: "UTC" });
        expect(read(text, country), text).toEqual({ serial });
      },
    );
    fc.assert(written, { seed: 3, numRuns: 200 });
  });

  it("gives a day of the calendar, a reason or nothing, whatever is typed", () => {
    const piece = fc.constantFrom(..."0 1 12 31 2026 99999 - / . : , T pm Z May Mon".split(" "), " ");
    const anything = fc.property(fc.array(piece, { maxLength: 9 }), (pieces) => {
      const { serial = 1, problem = "none" } = read(pieces.join(""), "US") ?? {};
      expect(serial >= 1 && serial <= 2_958_466 && problem !== "").toBe(true);
    });
    fc.assert(anything, { seed: 4, numRuns: 500 });
  });
});

describe("a typed time", () => {
  it.each([
    ["14:30", 14.5],
    ["2:30 PM", 14.5],
    ["12am", 0],
    ["-36:00", -36],
    ["0:00:04,5", 4.5 / 3600],
    ["1h30", 1.5],
    ["1 hour and 30 min", 1.5],
    ["1,5 h", 1.5],
    ["2 weeks", 336],
  ])("%j is %d hours", (text, hours) => {
    expect(parseTypedTime(text, ",").days).toBeCloseTo(hours / 24, 14);
  });

  it.each([
    ["9:75", "There is no time"],
    ["13:00 pm", "There is no time"],
    ["5m", "minutes, months or millions"],
    ["3 months", "no fixed length"],
  ])("%j is refused: %s", (text, reason) => {
    expect(parseTypedTime(text, ".").problem).toContain(reason);
  });

  it.each(["", "5 kg", "h", "A1:A3", "1,5 h"])("%j is no time", (text) => {
    expect(parseTypedTime(text, ".")).toBeUndefined();
  });

  it("is the same on a clock and in words", () => {
    const both = fc.property(fc.nat(999), fc.nat(59), fc.nat(59), (h, m, s) => {
      const days = (h * 3600 + m * 60 + s) / 86_400;
      for (const text of [`${h}:${m}:${s}`, `${h}h ${m}m ${s}s`])
        expect(parseTypedTime(text, ".").days).toBe(days);
    });
    fc.assert(both, { seed: 5 });
  });
});
