import { expect, it } from "vitest";
import { describeInBrowser, openSandbox } from "../support/browser";
import { xlsmBytes } from "../support/xlsm";
import { setCells } from "../support/xlsx";

/** Runs a batch in the pane, as the add-in would. Resolves with the error's code if it fails. */
const selectOnNewSheet = (pane) =>
  pane.evaluate(() =>
    window.Excel.run(async (context) => {
      const cell = context.workbook.worksheets.add().getRange("B2");
      cell.values = [[1]];
      cell.select();
    }).catch((error) => error.code),
  );

const write = (pane, address, entry) =>
  pane.evaluate(
    (cell) =>
      window.Excel.run(async (context) => {
        context.workbook.worksheets.getActiveWorksheet().getRange(cell.address).values = [[cell.entry]];
      }).catch((error) => error.code),
    { address, entry },
  );

describeInBrowser("the sandbox's page", () => {
  it("docks the pane at 320 px, and keeps its runtime going while it is hidden", async () => {
    const { page, type, value } = await openSandbox({ query: "empty&nogrid" });
    const frame = page.locator("iframe");
    expect((await frame.boundingBox()).width).toBe(320);

    await page.getByRole("button", { name: "Backsolve", pressed: true }).click();
    expect(await frame.isVisible()).toBe(false);
    await type("A1", '=UDF.GETNUMERIC("a7")');
    await expect.poll(() => value("A1")).toBe(7);

    await page.getByRole("button", { name: "Backsolve", pressed: false }).click();
    expect(await frame.isVisible()).toBe(true);
  });

  it("refuses batches while a cell is being edited", async () => {
    const { page, pane, select, value } = await openSandbox({ query: "empty" });
    await select("A1");
    await page.keyboard.type("12");
    expect(await write(pane, "B1", 5)).toBe("InvalidOperationInCellEditMode");
    await page.keyboard.press("Escape");
    await expect.poll(() => write(pane, "B1", 5)).toBeUndefined();
    expect(await value("B1")).toBe(5);
  });

  it("leaves the keyboard where it is when the add-in writes and selects", async () => {
    const { page, pane, select, type, value } = await openSandbox({ query: "empty" });
    await select("A1");
    await write(pane, "C3", 1);
    await page.keyboard.type("8\n");
    await expect.poll(() => value("A1")).toBe(8);

    await pane.evaluate(() => document.body.insertAdjacentHTML("afterbegin", "<input id=probe>"));
    await pane.locator("#probe").click();
    await page.keyboard.type("be");
    expect(await selectOnNewSheet(pane)).toBeUndefined();
    await page.keyboard.type("fore", { delay: 100 });
    expect(await pane.locator("#probe").inputValue()).toBe("before");

    await type("A2", 9);
    expect(await value("A2")).toBe(9);
  });

  it("takes its profile, latency and theme from the address", async () => {
    const { page, pane, type, value } = await openSandbox({
      query: "empty&profile=manual&latency=20&theme=dark",
    });
    expect(await page.evaluate(() => window.sandbox.session.latencyMs)).toBe(20);
    expect(await pane.evaluate(() => window.Office.context.officeTheme.bodyBackgroundColor)).toBe("#262626");

    await type("A1", 2);
    await type("B1", "=A1*10");
    await expect.poll(() => value("B1")).toBe(20);
    await type("A1", 3);
    expect(await value("B1")).toBe(20);
    await page.keyboard.press("F9");
    await expect.poll(() => value("B1")).toBe(30);
  });

  it("sorts and filters a list from the menu of a cell, and tells the add-in", async () => {
    const { page, pane, values } = await openSandbox({ query: "empty" });
    const list = [
      ["Task", "Days"],
      ["b", 1],
      ["c", 2],
      ["a", 1],
    ];
    await page.evaluate((rows) => window.sandbox.user.paste("A1", rows), list);
    await pane.evaluate(() =>
      window.Excel.run(async ({ workbook }) => {
        window.heard = [];
        for (const event of ["onRowSorted", "onRowHiddenChanged"])
          workbook.worksheets[event].add(async ({ address }) => window.heard.push(address));
      }),
    );
    const choose = async (x, item) => {
      await page
        .locator("#grid canvas[id^=univer-sheet-main-canvas]")
        .click({ position: { x, y: 55 }, button: "right" });
      await page.getByText(item).click();
    };
    await choose(90, "Sort A to Z");
    await expect.poll(async () => (await values("A1:B4")).join(" ")).toBe("Task,Days a,1 b,1 c,2");
    await choose(180, "Filter by this value");
    await choose(180, "Clear filter");
    await expect.poll(() => pane.evaluate(() => window.heard)).toEqual(["2:4", "4:4", "4:4"]);
  });

  it("starts afresh in the profile that is chosen", async () => {
    const { page, type, value } = await openSandbox({ query: "empty&nogrid" });
    await type("A1", 1);
    await page.getByLabel("Profile").selectOption("manual");
    await page.getByRole("button", { name: "Calculate (F9)" }).waitFor();
    await page.locator("main[aria-busy=false]").waitFor();
    expect([await value("A1"), page.url()]).toEqual([null, expect.stringContaining("profile=manual")]);
  });

  it("leads from a macro workbook straight to Convert, where the file is not handed over too", async () => {
    const { openFile, value } = await openSandbox({ query: "empty&nogrid&profile=web" });
    const code = "Function Twice(x)\n  Twice = 2 * x\nEnd Function";
    const bytes = await xlsmBytes(
      (sheet) => setCells(sheet, { A1: 4, B1: ["Twice(A1)", 0] }),
      [{ name: "Module1", kind: "standard", code }],
    );
    const pane = await openFile("Plan.xlsm", bytes);
    await pane.getByText('UDF.VBA("Twice"').first().waitFor();
    expect(await value("B1")).toBe(0);
    await pane.getByRole("button", { name: "Convert", exact: true }).click();
    await expect.poll(() => value("B1")).toBe(8);
  });

  it("says what is wrong with a bad option", async () => {
    await expect(openSandbox({ query: "profile=ipad" })).rejects.toMatchObject({
      actual: expect.stringContaining("The profile must be one of desktop, web, manual, stale."),
    });
  });
});
