import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser";
import { openPane } from "../support/pane";

const THEMES = ["light", "dark"];

async function openModel(theme, cells, formats = {}) {
  const sandbox = await openPane({ cells, query: `empty&theme=${theme}` });
  await sandbox.page.evaluate(async (all) => {
    for (const [address, pattern] of all)
      await window.sandbox.user.format(address, (range) => range.setNumberFormat(pattern));
  }, Object.entries(formats));
  return sandbox;
}

describeInBrowser("the forms and plots of rules", () => {
  it("starts with the selected formula, and takes a relation and a limit's cell", async () => {
    const cells = { A1: 100, B1: "=A1*17.5-13010", C1: 5000 };
    const { pane, select, cell, field, fill, button, sees, openForm, review } = await openModel(
      "light",
      cells,
      {
        B1: "$#,##0.00",
      },
    );
    await select("B1");
    await openForm("Goal seek");
    await expect.poll(() => field("Target cell").inputValue()).toBe("Sheet1!B1");
    // The three fields, and the optional name.
    expect(await pane.locator("form").locator("input, select").count()).toBe(4);
    await button("Options").click();
    await pane.getByRole("radio", { name: "At least" }).check();
    await fill({ Goal: "0", "Changing cell": "A1", Step: "1", Maximum: "C1" });
    await review("form-relation");
    await button("Save").click();
    await sees("Keep B1 at least $0.00 by changing A1");
    await sees("Met, with A1 at 744. Larger values meet the goal too.");
    await button("Maximum C1").waitFor();
    await cell("A1").toBe(744);
  });

  it.each(THEMES)("fills, plots and refreshes an answer table, in the %s theme", async (theme) => {
    const model = { A1: 100_000, A2: 0.05, A3: 20, A4: 1500, B1: "=-PMT(A2/12,A3*12,A1)" };
    const lists = { D2: 0.03, D3: 0.04, D4: 0.05, D5: 0.06, E1: 15, F1: 20, G1: 30 };
    const { pane, type, cell, value, fill, button, sees, openForm, review } = await openModel(
      theme,
      { ...model, ...lists },
      { A1: "#,##0", A2: "0.0%", B1: "#,##0" },
    );
    await openForm("Answer table");
    await fill({
      "Target cell": "B1",
      Goal: "A4",
      "Changing cell": "A1",
      "Input cell": "A2",
      Values: "D2:D5",
    });
    await pane.getByRole("checkbox", { name: "Vary a second input too" }).check();
    await pane.getByRole("checkbox", { name: "Refresh only on request" }).check();
    await fill({ "Second input cell": "A3", "Second values": "E1:G1", Answers: "E2:F5" });
    await sees("Choose 4 rows and 3 columns");
    await review(`form-table-${theme}`);
    await fill({ Answers: "E2:G5", Goal: "A4" });
    await button("Save").click();
    await sees("All 12 scenarios are solved.");
    expect(await value("G5")).toBeCloseTo(250_187.42, 1);
    await sees("250,000");
    expect(await pane.locator("figure circle").count()).toBe(12);
    await review(`table-${theme}`);
    if (theme === "dark") return;

    await type("D5", "high");
    await sees("The answers are out of date.");
    await button("Refresh").click();
    await sees("No answer in 3 of 12 scenarios, shown as #N/A. With A2 at “high” and A3 at 15");
    await cell("A1").toBe(100_000);
    await button("Show why").click();
    await button("A2 at “high” and A3 at 30").waitFor();
    await review("table-failed");
  });

  it("stamps when and who, and asks for the name once", async () => {
    const { type, cell, field, fill, button, choose, sees, openForm, review } = await openModel("light", {
      A1: "Task",
    });
    await openForm("Timestamp");
    await fill({ "Watched cells": "A2:A9, D2:D9", "Stamp column": "E", "Only when a cell becomes": "Done" });
    expect(await field("Your name").count()).toBe(0);
    await fill({ "Name column": "F" });
    await button("Save").click();
    await sees("Enter the name to stamp.");
    await review("form-timestamp-name");
    await fill({ "Your name": "Ann" });
    await button("Save").click();
    await sees("Watching.");
    await type("D3", "done");
    await cell("F3").toBe("Ann");
    await button("More actions").click();
    await choose("Edit");
    expect(await field("Name column").inputValue()).toBe("Sheet1!F:F");
    expect(await field("Your name").count()).toBe(0);
  });

  it.each(THEMES)("plots the slope, the knee and the gap, in the %s theme", async (theme) => {
    const { pane, type, button, sees, review } = await openPane({ query: `theme=${theme}` });
    await sees("Met, with");
    await type("MaxRaise", "4%");
    await sees("The nearest it got was -1.00%");
    await button("Show why").first().click();
    await sees("Gap 1.00%");
    await sees("Circled: where Check levels off.");
    await review(`trials-knee-${theme}`);
    const heights = await pane
      .locator("figure circle")
      .evaluateAll((dots) => dots.map(({ cy }) => cy.baseVal.value));
    expect(Math.max(...heights) - Math.min(...heights), "the slope's height").toBeGreaterThan(80);
  });

  it("plots dates, and says on every tab what it is waiting for", async () => {
    const cells = { A1: 46_067, B1: "=1400*(A1-46037)/365" };
    const { page, pane, tab, button, sees, addRule, review } = await openModel("light", cells, {
      A1: "yyyy-mm-dd",
      B1: "#,##0.00",
    });
    await addRule("Goal seek", { "Target cell": "B1", Goal: "1000", "Changing cell": "A1" });
    await sees("Met, with A1 at 2026-10-02.");
    await button("Show trials").click();
    await pane.getByRole("cell", { name: "2026-02-14", exact: true }).waitFor();
    await review("trials-dates");
    await button("Back").click();

    await page.evaluate(() => void (window.sandbox.session.editingCell = true));
    await button("Solve now").click();
    await tab("Settings");
    await sees("Press Enter or Esc in the cell.");
    await review("waiting");
    await page.evaluate(() => void (window.sandbox.session.editingCell = false));
    await pane.getByText("Press Enter or Esc").waitFor({ state: "detached" });
  });
});
