import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseTypedNumber } from "../../src/rules/forms/typedNumber";
import { openWorkbook } from "../support/openWorkbook";
import { addRule, rulesOf, saveDraft, viewOf } from "../support/rules";

describe("a typed number", () => {
  it.each([
    ["5%", ".", 0.05],
    ["0.07 %", ".", 0.0007],
    ["1,5", ",", 1.5],
    ["1.234,5 €", ",", 1234.5],
    [" $1,200.50\u00a0", ".", 1200.5],
    ["-$5", ".", -5],
    ["(300)", ".", -300],
    ["\u22122.5e-3", ".", -0.0025],
    ["1\u202f000\u202f000", ",", 1e6],
    ["1'000", ".", 1000],
    ["12,34,567", ".", 1_234_567],
    ["１２．５", ".", 12.5],
    [".5", ".", 0.5],
    ["=7", ".", 7],
  ])("%s, with %s as the decimal mark, is %d", (text, mark, value) => {
    expect(parseTypedNumber(text, mark)).toBe(value);
  });

  it.each([
    "",
    "%",
    ".",
    "1,5",
    "0,125",
    "1.2.3",
    "1 5",
    "(-3)",
    "e5",
    "1e999",
    "5 kg",
    "--1",
    "1$2",
    "1,000 000",
  ])("%j is refused", (text) => {
    expect(parseTypedNumber(text, ".")).toBeUndefined();
  });

  it("survives being written out, with either mark", () => {
    const roundTrip = fc.property(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.constantFrom(".", ","),
      (value, mark) => {
        expect(parseTypedNumber(String(value).replace(".", mark), mark)).toBe(value + 0);
      },
    );
    fc.assert(roundTrip, { seed: 1 });
  });

  it("is read as each locale groups it", () => {
    const locales = fc.constantFrom(
      ["en-US", "."],
      ["en-IN", "."],
      ["de-CH", "."],
      ["de-DE", ","],
      ["fr-FR", ","],
      ["sv-SE", ","],
    );
    const grouped = fc.property(fc.integer({ min: -1e12, max: 1e12 }), locales, (cents, [locale, mark]) => {
      expect(parseTypedNumber((cents / 100).toLocaleString(locale), mark)).toBe(cents / 100);
    });
    fc.assert(grouped, { seed: 2 });
  });
});

describe("a rule's form", () => {
  const sheets = { Sheet1: { A1: 1, B1: "=A1*2", C1: "text" }, "Q1 plan": { B4: "=Sheet1!A1*4" } };
  const VALID = { target: "B1", goal: "3", changing: "A1" };

  it.each([
    [{ target: " $b$1 " }, 1.5],
    [{ target: "='q1 plan'!b4" }, 0.75],
    [{ target: "Q1 plan!B4\u00a0" }, 0.75],
    [{ target: "total" }, 1.5],
    [{ goal: "1,5" }, 0.75],
    [{ goal: "1e1" }, 5],
    [{ target: "Sheet1!Total" }, 1.5],
    [{ goal: "4.6.2026" }, 46_177 / 2],
    [{ goal: "36:00" }, 0.75],
  ])("takes %j", async (fields, answer) => {
    const excel = await openWorkbook({ sheets });
    excel.session.decimalSeparator = ",";
    await excel.user.defineName("Total", "=Sheet1!$B$1");
    await addRule(excel, { ...VALID, ...fields });
    expect([excel.value("A1"), viewOf(excel).status.kind]).toEqual([answer, "met"]);
  });

  it("takes drafts that lack the fields of later releases", async () => {
    const excel = await openWorkbook({ sheets });
    const options = { tolerance: "", min: "", max: "", step: "", resetValue: "", alwaysReset: false };
    const stamp = {
      watched: "E1:E9",
      stamp: "F",
      firstEditOnly: false,
      clearWithCell: true,
      numberFormat: "d/m",
    };
    await excel.until(rulesOf(excel).save({ kind: "goalSeek", name: "", once: false, ...VALID, ...options }));
    await excel.until(rulesOf(excel).save({ kind: "timestamp", name: "", ...stamp }));
    await excel.settle();
    expect(Array.from(rulesOf(excel).getState().rules, ({ status }) => status.kind)).toEqual([
      "met",
      "watching",
    ]);
  });

  it("takes a spill, and waits for a name while another workbook has the focus", async () => {
    const excel = await openWorkbook({
      sheets: { Sheet1: { B1: "=A1*2", B2: "=A2*2", C1: "=SEQUENCE(2)" } },
    });
    await excel.user.defineName("Totals", "=Sheet1!$B$1:$B$2");
    excel.session.turnAway(5000);
    await addRule(excel, { target: "Totals", goal: "C1#", changing: "A1:A2" });
    expect(excel.values("A1:A2")).toEqual([[0.5], [1]]);
  });

  it("finds a table's columns as a German Excel writes them, and a whole table", async () => {
    const excel = await openWorkbook({ sheets: { Sheet1: { A1: "Art", B1: "Preis", A2: "x", B2: 1 } } });
    await excel.user.defineTable("Posten", "A1:B2");
    for (const [watched, label] of [
      ["Posten[[#Daten];[Preis]]", "Posten[Preis]"],
      ["Posten", "Posten[[Art]:[Preis]]"],
    ]) {
      const id = await addRule(excel, { kind: "timestamp", watched, stamp: "D" });
      expect(viewOf(excel, id).purpose).toBe(`Stamp column D when ${label} is edited`);
    }
  });

  it("names the field and the cause of each mistake, and saves nothing", async () => {
    const excel = await openWorkbook({ sheets });
    await excel.user.defineName("Rate", "=0.05");
    const stamp = { kind: "timestamp", watched: "A1:A9", stamp: "C" };
    const table = { ...VALID, kind: "answerTable", input: "A2", values: "E1:E2", answers: "F1:F2" };
    const mistakes = [
      [{ ...VALID, target: "B0" }, "target", "“B0” is neither an address"],
      [{ ...VALID, target: "Q2!B1" }, "target", "There is no sheet called “Q2”."],
      [{ ...VALID, target: "Rate" }, "target", "does not stand for cells"],
      [{ ...VALID, target: "C1" }, "target", "must hold a formula"],
      [{ ...VALID, target: "B1:B10001" }, "target", "That is 10,001 cells. The limit is 10,000."],
      [{ ...VALID, changing: "C1" }, "changing", "holds text"],
      [{ ...VALID, changing: "'Q1 plan'!B4" }, "changing", "holds a formula"],
      [{ ...VALID, changing: "B1" }, "changing", "cannot be its own changing cell"],
      [{ ...VALID, changing: "A1:A3" }, "changing", "This is 3 × 1 and the target is 1 × 1."],
      [{ ...VALID, goal: " " }, "goal", "Enter a number, or the cell"],
      [{ ...VALID, goal: "D1:D2" }, "goal", "Use one cell"],
      [{ ...VALID, goal: "4.6.2026" }, "goal", "could be 2026-06-04 or 2026-04-06"],
      [{ ...VALID, goal: "5 kg" }, "goal", "Enter a number, such as 1.5"],
      [{ ...VALID, goal: "2 hours" }, "goal", "not formatted as a time"],
      [{ ...VALID, goal: "> 3" }, "goal", "Write >= for at least"],
      [{ ...VALID, goal: "<= 3", relation: "atLeast" }, "goal", "contradicts"],
      [{ ...VALID, goal: "[Plan.xlsx]Sheet1!A1" }, "goal", "only the cells of this workbook"],
      [{ ...VALID, goal: "C1#" }, "goal", "Nothing spills from C1."],
      [{ ...VALID, step: "2026-06-04" }, "step", "a length of time"],
      [{ ...VALID, min: "A1" }, "min", "cannot be the changing cell"],
      [{ ...table, values: "A2:A3" }, "values", "apart from the input"],
      [{ ...table, answers: "F1:F3" }, "answers", "one row or column of 2 cells"],
      [{ ...VALID, min: "2", max: "1" }, "max", "below the minimum"],
      [{ ...VALID, step: "0" }, "step", "above 0"],
      [{ ...VALID, min: "0.2", max: "0.8", step: "1" }, "step", "No multiple"],
      [{ ...VALID, tolerance: "-1" }, "tolerance", "cannot be negative"],
      [{ ...VALID, name: "x".repeat(256) }, "name", "at most 255 characters"],
      [{ ...stamp, stamp: "C:D" }, "stamp", "Choose one column."],
      [{ ...stamp, stamp: "'Q1 plan'!C1" }, "stamp", "on the same sheet"],
      [{ ...stamp, watched: "Orders[Item]" }, "watched", "no table called “Orders”"],
      [{ ...stamp, numberFormat: "0.00" }, "numberFormat", "date or time format"],
      [{ kind: "recalculation", watched: "A:A" }, "watched", "The limit is 10,000."],
    ];
    for (const [fields, field, message] of mistakes) {
      expect({ ...(await saveDraft(excel, fields)).problems }).toMatchObject({
        [field]: expect.stringContaining(message),
      });
    }
    expect(excel.workbook.settings.size).toBe(0);
  });
});
