import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseTypedDate } from "../../src/rules/forms/typedDate";
import { parseTypedNumber } from "../../src/rules/forms/typedNumber";
import { parseTypedTime } from "../../src/rules/forms/typedTime";
import { CellFormat } from "../../src/rules/wording/cellFormat";
import { withLocalDate } from "../../src/rules/wording/patterns";
import { openWorkbook } from "../support/openWorkbook";
import { addRule, edit, openWithRule, rulesOf, viewOf } from "../support/rules";

const ACCOUNTING = '_($* #,##0.00_);_($* (#,##0.00);_($* "-"??_);_(@_)';
const formatOf = (pattern, more = {}) =>
  new CellFormat(pattern, { decimalSeparator: ".", dateSystem: 1900, ...more });

describe("a number in its cell's format", () => {
  it.each([
    ["0.00%", [0.04], "4.00%"],
    ["0.00%", [0.039_999, 0.04], "3.9999%"],
    ["0", [0.004], "0.004"],
    ["0.00", [2e-16], "2E-16"],
    ["#,##0", [1e20], "100000000000000000000"],
    ['#,##0,"k"', [12_340, 12_300], "12.34k"],
    [ACCOUNTING, [0], "$0.00"],
    [ACCOUNTING, [-5], "$(5.00)"],
    ["0.0;[Red]0.0", [-5], "-5.0"],
    ['"Off";"Off";"OK"', [3], "3"],
    ["yyyy-mm-dd", [46_297], "2026-10-02"],
    ["mmm yy", [46_297, 46_298], "2026-10-02"],
    ["yyyy-mm-dd", [46_297.25, 46_297.5], "2026-10-02 06:00"],
    ["yyyy-mm-dd", [-3], "-3"],
    ["h:mm", [1.5, 0.5], "36:00"],
    ["@", [1.5], "1.5"],
    ['0.0"', [1.5], "1.5"],
  ])("%s shows %j as %s", (pattern, values, text) => {
    expect(formatOf(pattern).show(...values)).toBe(text);
  });

  it("follows the decimal comma, the local short date and the 1904 system", () => {
    const german = { decimalSeparator: ",", dateSystem: 1904 };
    expect(formatOf("#,##0.00", german).show(1234.5)).toBe("1.234,50");
    expect(formatOf(withLocalDate("m/d/yyyy", "dd.MM.yyyy"), german).show(44_835)).toBe("02.10.2026");
  });

  it("shows all of a goal, and labels an axis evenly", () => {
    expect([0.06, 0.061_25].map((goal) => formatOf("0%").exactly(goal))).toEqual(["6%", "6.125%"]);
    expect(formatOf("d mmm yyyy").exactly(46_297.75)).toBe("2 Oct 2026 18:00");
    expect(formatOf("0%").ticks([0.01, 0.015, 0.02])).toEqual(["1.0%", "1.5%", "2.0%"]);
    expect(formatOf("$#,##0.00").ticks([0, 5e9])).toEqual(["0", "5B"]);
  });

  it("gives each entry of a list the digits that it needs, and no more", () => {
    const values = [0.05, 0.04, 0.039_999_9, 0.04 + 1e-17, 0.012_345_6];
    expect(formatOf("0.00%").list(values)).toEqual(["5.00%", "4.00%", "3.99999%", "4.00%", "1.23%"]);
  });

  it("goes into a form as text that reads back as the same number", () => {
    const conventions = { culture: "de-DE", shortDatePattern: "dd.MM.yyyy", year2000: 35_064 };
    const value = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.tuple(fc.nat(80_000), fc.nat(86_399)).map(([days, seconds]) => days + seconds / 86_400),
      fc.integer({ min: -1e6, max: 1e6 }).map((whole) => whole / 86_400),
      fc.integer().map((whole) => whole / 1e4),
    );
    const roundTrip = fc.property(fc.constantFrom("0%", "d-mmm", "h:mm", "0"), value, (pattern, number) => {
      const text = formatOf(pattern, { decimalSeparator: ",", dateSystem: 1904 }).asTyped(number);
      const read =
        parseTypedNumber(text, ",") ??
        parseTypedTime(text, ",")?.days ??
        parseTypedDate(text, conventions).serial;
      expect(read, text).toBe(number + 0);
    });
    fc.assert(roundTrip, { seed: 7, numRuns: 500 });
  });

  it("never makes two numbers look alike", () => {
    const pattern = fc.constantFrom("General", "0", "0.0%", "0.0E+00", "# ?/?", ACCOUNTING, "d-mmm", "h:mm");
    const size = fc.integer({ min: -1e9, max: 1e9 }).map((whole) => whole / 1e4);
    const apart = fc.property(pattern, size, fc.integer({ min: -11, max: 3 }), (each, a, power) => {
      const [format, b] = [formatOf(each), a + 10 ** power];
      if (a !== b) expect(format.show(a, b)).not.toBe(format.show(b, a));
    });
    fc.assert(apart, { seed: 6, numRuns: 300 });
  });
});

describe("a card", () => {
  async function openFormatted(cells, formats, options = {}) {
    const excel = await openWorkbook({ sheets: { Sheet1: cells }, ...options });
    for (const [address, pattern] of Object.entries(formats))
      await excel.user.format(address, (range) => range.setNumberFormat(pattern));
    return excel;
  }
  const SEEK = { target: "B1", changing: "A1" };

  it("gives percentages as such, in the reason and in the edit form", async () => {
    const excel = await openFormatted({ A1: 0.01, B1: "=MIN(A1,0.04)" }, { "A1:B1": "0.00%" });
    await addRule(excel, { ...SEEK, goal: "6%", max: "0.07" });
    expect(viewOf(excel)).toMatchObject({
      purpose: "Keep B1 at 6.00% by changing A1",
      sentence: expect.stringContaining("The nearest it got was 4.00%"),
      draft: { goal: "6%", max: "7%" },
    });
  });

  it.each([
    [false, 46_177],
    [true, 44_715],
  ])("takes and gives dates, with the 1904 system %s", async (uses1904Dates, serial) => {
    const excel = await openFormatted({ A1: 40_000, B1: "=A1+30" }, { "A1:B1": "d mmm yyyy" });
    excel.workbook.uses1904Dates = uses1904Dates;
    const id = await addRule(excel, { ...SEEK, goal: "June 4, 2026", min: "1/1/2020", step: "1 day" });
    expect(excel.value("B1")).toBe(serial);
    const { purpose, draft } = viewOf(excel);
    expect(purpose).toBe("Keep B1 at 4 Jun 2026 by changing A1");
    expect(draft).toMatchObject({ goal: "2026-06-04", min: "2020-01-01", step: "1" });
    await excel.until(rulesOf(excel).save({ ...draft, max: "2026-05-01" }, id));
    await excel.settle();
    expect(viewOf(excel).sentence).toContain("The nearest it got was 31 May 2026, with A1 at 1 May 2026.");
  });

  it("takes a time, and shows it again", async () => {
    const excel = await openFormatted({ A1: 0.1, B1: "=A1+1/3" }, { "A1:B1": "h:mm" });
    await addRule(excel, { ...SEEK, goal: "5:30 pm", max: "12 hours" });
    expect(viewOf(excel)).toMatchObject({
      sentence: "Met, with A1 at 9:30.",
      draft: { goal: "17:30", max: "12:00" },
    });
  });

  it("words a relation, and says which other values meet the goal", async () => {
    const excel = await openWithRule({ A1: 1, B1: "=A1*7-100" }, { goal: ">= 0", step: 1 });
    expect(viewOf(excel)).toMatchObject({
      purpose: "Keep B1 at least 0 by changing A1",
      sentence: "Met, with A1 at 15. Larger values meet the goal too.",
      draft: { goal: "0", relation: "atLeast" },
    });
  });

  it("leaves spare rows out of its count, and names the one row that fails", async () => {
    const cells = { B1: "=A1*2", B2: "=A2^2" };
    const excel = await openWithRule(cells, { target: "B1:B2", changing: "A1:A2", goal: "C1:C2" });
    expect(viewOf(excel).sentence).toBe("Nothing to solve yet.");
    await edit(excel, "C2", 4);
    expect(viewOf(excel).sentence).toBe("Met in the one row in use.");
    await edit(excel, "C2", -4);
    expect(viewOf(excel).sentence).toMatch(/^B2 does not reach the goal.* with A2 at/);
  });

  it("names precision as displayed", async () => {
    const host = { precisionAsDisplayed: true };
    const excel = await openFormatted({ A1: 1, B1: "=A1*3" }, { A1: "0.0" }, { host });
    await addRule(excel, { ...SEEK, goal: 10 });
    expect(viewOf(excel).sentence).toMatch(/from 3\.3 to 3\.4\. .*“Set precision as displayed”/);
  });

  it("names the values of a scenario with no answer", async () => {
    const cells = { A1: 1, A2: 0.1, A3: 1, B1: "=A1^2*A3+A2", D2: 0.5, D3: 2, E1: 1, F1: 2 };
    const excel = await openFormatted(cells, { A2: "0%" });
    const table = {
      input: "A2",
      values: "D2:D3",
      secondInput: "A3",
      secondValues: "E1:F1",
      answers: "E2:F3",
    };
    await addRule(excel, { kind: "answerTable", ...SEEK, goal: 1, ...table });
    const { sentence, plot } = viewOf(excel);
    expect(sentence).toContain(
      "No answer in 2 of 4 scenarios, shown as #N/A. With A2 at 200% and A3 at 1: B1 does not reach the goal.",
    );
    expect(plot.lines[1]).toMatchObject({
      label: "2",
      points: [
        { x: 0.5, y: 0.5 },
        { x: 2, y: null },
      ],
    });
  });
});
