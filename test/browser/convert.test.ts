import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser";
import { openPane } from "../support/pane";
import { xlsmBytes } from "../support/xlsm";
import { setCells } from "../support/xlsx";

const formulaAt = (page, row, column) =>
  page.evaluate(([r, c]) => window.sandbox.workbook.activeSheet.content(r, c).formula, [row, column]);

const SAVINGS = `Function Compound(rate As Double, years As Double) As Double
  Compound = (1 + rate) ^ years
End Function
Function Broken()
  Broken = (1 +
End Function
Sub Doubling()
  Range("B1").GoalSeek Goal:=2, ChangingCell:=Range("A1")
End Sub
Sub PrintIt()
  ActiveSheet.PrintOut
End Sub`;

describeInBrowser("the Convert screen", () => {
  it("takes a macro workbook from #NAME? to Excel's values and a live rule, and back", async () => {
    const cells = {
      A1: 0.05,
      A2: 12,
      B1: ["Compound(A1,A2)", 1.05 ** 12],
      B2: ["Compound(A1,1)", 1.05],
      B3: ["Broken()", 1],
    };
    const buffer = await xlsmBytes((sheet) => setCells(sheet, cells), [{ name: "Savings", code: SAVINGS }]);
    const typed = Object.entries(cells).map(([at, entry]) => [
      at,
      Array.isArray(entry) ? `=${entry[0]}` : entry,
    ]);
    const { page, tab, cell, type, button, sees, review } = await openPane({
      cells: Object.fromEntries(typed),
      query: "empty&profile=web",
      colorScheme: "dark",
    });
    async function choose(file) {
      const chooser = page.waitForEvent("filechooser");
      await button("Choose file").click();
      await (
        await chooser
      ).setFiles({ name: "Savings.xlsm", mimeType: "application/octet-stream", buffer: file });
    }
    await cell("B1").toEqual({ error: "#NAME?" });
    await tab("Convert");
    await button("Scan workbook").click();
    await sees("Excel has not handed over any VBA.");
    await choose(buffer.subarray(0, 3000));
    await sees("Savings.xlsm is damaged");
    await choose(buffer);
    await sees("has other sheets than this workbook");
    await review("convert-refusal");

    await page.evaluate(() => void window.sandbox.workbook.activeSheet.facade.setName("Model"));
    await choose(buffer);
    await sees("2 calls in 2 formulas can be converted. 1 other function cannot.");
    await sees("Savings, line 5");
    await sees("Savings.PrintIt");
    await review("convert-own-preview");
    await button("Convert").click();
    await sees("2 of 2 cells give what Excel gave.");

    await button("Make this rule").click();
    await cell("A1").toBeCloseTo(2 ** (1 / 12) - 1, 6);
    await review("convert-own-report");
    await type("A2", 1);
    await cell("A1").toBeCloseTo(1, 6);

    await button("Revert").click();
    await sees("Put back 2 formulas. Removed 1 stored module and 1 rule.");
    await cell("B1").toEqual({ error: "#NAME?" });
  });

  it("previews, converts what is ticked, and reverts", async () => {
    const cells = {
      A1: "ab12",
      B1: "=GetNumeric(A1)",
      B2: '=IsLike(A1,"a*")',
      B3: "=AddEven(D:D)",
      B4: "=WindowsDir()",
    };
    const { page, pane, cell, tab, button, sees, review } = await openPane({ cells });
    await tab("Convert");
    await review("convert");
    await button("Scan workbook").click();
    await sees("3 calls in 3 formulas can be converted.");
    await sees("=UDF.GETNUMERIC(A1)");
    await sees("A whole column as an argument");
    await sees("An add-in cannot see the Windows folder");
    await review("convert-preview");

    await pane.getByRole("checkbox", { name: /AddEven/i }).uncheck();
    await button("Convert").click();
    await sees("Converted 2 formulas.");
    await cell("B1").toBe(12);
    await cell("B3").toEqual({ error: "#NAME?" });
    await review("convert-report");
    await button("Revert").click();
    await sees("Put back 2 formulas.");
    expect(await formulaAt(page, 0, 1)).toMatch(/^=GetNumeric\(A1\)$/i);
  });

  it("reports a value that differs, a protected sheet and a failing Excel", async () => {
    const { page, tab, button, sees, review } = await openPane({
      cells: { A1: '=IFERROR(GetText("a1"),"mine")' },
    });
    await tab("Convert");
    await page.evaluate(() => void (window.sandbox.session.beforeSync = () => ({ failAtAction: 0 })));
    await button("Scan workbook").click();
    await sees("An internal error occurred");

    await page.evaluate(() => {
      window.sandbox.session.beforeSync = undefined;
      const locked = window.sandbox.workbook.addSheet("<img src=x>");
      locked.write(0, 0, [[{ formula: '=GetText("b2")' }]]);
      locked.protected = true;
    });
    await button("Scan workbook").click();
    await sees("The sheet is protected.");
    await sees("'<img src=x>'!A1");
    await button("Convert").click();
    await sees("0 of 1 cell gives the same as before.");
    await sees('"mine"');
    await review("convert-differences");
  });
});

describeInBrowser("Check this Excel", () => {
  it("shows a report without the user's data, and removes its sheet", async () => {
    const { page, field, tab, button, sees, review } = await openPane({ cells: { A1: "Confidential" } });
    await tab("Settings");
    await button("Check this Excel").click();
    await sees(/^Checks: \d+ as expected/);
    const report = await field("Report").inputValue();
    expect(report).toContain("[ok]");
    expect(report).not.toMatch(/\[problem\]|Confidential|Sheet1/);
    expect(await page.evaluate(() => window.sandbox.workbook.sheets.length)).toBe(1);
    await button("Copy report").click();
    await sees(/Copied\.|Press Ctrl\+C/);
    await review("self-check");
  });

  it("says what stands in its way", async () => {
    const { page, field, tab, button, sees } = await openPane({ query: "empty" });
    await page.evaluate(() => void (window.sandbox.workbook.readOnly = true));
    await tab("Settings");
    await button("Check this Excel").click();
    await sees("1 not carried out");
    expect(await field("Report").inputValue()).toContain("The workbook must be editable");
  });
});
