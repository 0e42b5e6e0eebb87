import { expect, it } from "vitest";
import { describeInBrowser, openSandbox } from "../support/browser";
import { setCells, xlsxBytes } from "../support/xlsx";

describeInBrowser("opening the user's own workbook", () => {
  it("replaces the example, and runs the add-in on it", async () => {
    const { page, openFile, type, value } = await openSandbox();
    const cells = { A1: "a1", B1: ["_xldudf_UDF_GETNUMERIC(A1)", 1], C1: ["MyMacro(5)", 50] };
    const array = { formula: "B1*{1;2}", result: 1, shareType: "array", ref: "D1:D2" };
    await openFile("Plan.xlsm", await xlsxBytes((sheet) => setCells(sheet, { ...cells, D1: array, D2: 2 })));
    expect(await page.title()).toContain("Plan.xlsm");
    expect(await page.getByRole("tab", { name: "Model" }).count()).toBe(1);

    await type("A1", "b42");
    await expect.poll(() => value("B1")).toBe(42);
    expect(await value("C1")).toBe(50);
    const shownInGrid = () => window.sandbox.workbook.activeSheet.facade.getRange("D1:D2").getDisplayValues();
    expect(await page.evaluate(shownInGrid)).toEqual([["42"], ["84"]]);
  });

  it("says why a file cannot be opened, and keeps the current workbook", async () => {
    const { page, openFile, type, value } = await openSandbox({ query: "empty" });
    await type("A1", 7);
    await openFile("<img src=x>.xlsx", Buffer.from("not a workbook"));
    expect(await page.locator("#notice").innerText()).toContain(
      "<img src=x>.xlsx was not opened. It is damaged",
    );
    expect(await value("A1")).toBe(7);
  });
});
