import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser";
import { openPane } from "../support/pane";

const SQUARE = { A1: 1, B1: "=A1^2" };
const seek = (goal, more = {}) => ({ "Target cell": "B1", Goal: goal, "Changing cell": "A1", ...more });

describeInBrowser("the Rules screen", () => {
  it("checks a form as it is typed, takes the selection, and saves by keyboard", async () => {
    const { page, pane, select, cell, field, fill, button, sees, openForm, review } = await openPane({
      cells: SQUARE,
    });
    await button("New rule").focus();
    await page.keyboard.press("Enter");
    await pane.getByRole("menu").waitFor();
    await review("new-rule");
    await page.keyboard.press("Escape");
    await openForm("Goal seek");
    await fill({ "Target cell": "Nowhere!B1", Goal: "1,5" });
    await sees("There is no sheet called “Nowhere”.");
    await sees("Enter a number, such as 1.5 or 5%.");
    await button("Options").click();
    await fill({ Minimum: "5", Maximum: "2" });
    await button("Save").click();
    await sees("Enter an address or a name, or use the selection.");
    await review("form-errors");

    await select("A1");
    await button("Use the selection as changing cell").click();
    await expect.poll(() => field("Changing cell").inputValue()).toBe("Sheet1!A1");
    await fill({ "Target cell": "  $b$1 ", Goal: "400%", Minimum: "0", Maximum: "" });
    await page.keyboard.press("Enter");
    await sees("Keep B1 at 4 by changing A1");
    await cell("A1").toBe(2);
  });

  it("edits, pauses, restores, selects, deletes and brings back a rule", async () => {
    const { page, pane, type, value, cell, fill, button, choose, sees, addRule, review } = await openPane({
      cells: SQUARE,
    });
    const more = async (item) => {
      await button("More actions").click();
      await choose(item);
    };
    await addRule("Goal seek", seek("4"));
    await cell("A1").toBe(2);
    await more("Edit");
    await fill({ Goal: "9" });
    await button("Save").click();
    await sees("Met, with A1 at 3.");

    await more("Restore previous value");
    await sees("The earlier value is back.");
    expect(await value("A1")).toBe(2);
    await button("Solve now").click();
    await cell("A1").toBe(3);

    await more("Pause");
    await sees("Paused.");
    await type("A1", 7);
    await more("Resume");
    await cell("A1").toBe(3);
    await pane.getByRole("switch", { name: "Pause all" }).click();
    await sees("Paused.");
    await pane.getByRole("switch", { name: "Pause all" }).click();
    await sees("Met, with");

    await button("Target B1").click();
    await expect.poll(() => page.evaluate(() => window.sandbox.workbook.selection.range.startColumn)).toBe(1);

    await more("Delete");
    await sees("The rule was deleted.");
    await review("deleted");
    await button("Undo").click();
    await sees("Keep B1 at 9 by changing A1");
  });

  it("plots a jump over the goal, and accepts the nearest value of a one-off seek", async () => {
    const { value, cell, button, choose, sees, addRule, review } = await openPane({
      cells: { A1: 1, B1: "=IF(A1<10,A1,A1+5)" },
    });
    await addRule("One-off seek", seek("14"));
    await sees("B1 jumps over the goal");
    expect(await value("A1")).toBe(1);
    await button("Show why").click();
    await review("trials-jump");
    await button("Back").click();
    await button("Accept nearest").click();
    await cell("A1").toBe(10);
    await button("More actions").click();
    await choose("Dismiss");
    await sees("Backsolve keeps a goal met");
  });

  it("lists the failed rows of a column, each with its plot", async () => {
    const cells = { B1: "=A1^2-4", B2: "=A2^2+1", B3: "=LN(A3)-1", B4: "=A4", A4: "n/a" };
    const { value, button, sees, addRule, review } = await openPane({ cells });
    await addRule("Goal seek", { "Target cell": "B1:B4", Goal: "0", "Changing cell": "A1:A4" });
    await sees("Not met in 2 of 4 rows.");
    expect(await value("A3")).toBeCloseTo(Math.E, 5);
    await button("Show why").click();
    await sees("A4 holds text");
    await review("failed-rows");
    await button("A2").click();
    await sees("Trials for A2");
    await review("trials-out-of-reach");
  });

  it("shows progress on a slow run, and stops it", async () => {
    const { page, value, button, sees, addRule, review } = await openPane({
      cells: { A1: 3, B1: "=A1^2+1" },
    });
    await page.evaluate(() => {
      const { session } = window.sandbox;
      // Holds the second batch of trials until the test lets it go.
      const held = new Promise((resolve) => (window.release = resolve));
      session.beforeSync = () => (session.syncs.some(({ writes }) => writes.length > 0) ? held : undefined);
    });
    await addRule("Goal seek", seek("0"));
    await sees(/^Solving: [1-9]/);
    await review("solving");
    await button("Stop").click();
    await page.evaluate(() => window.release());
    await sees("You stopped the search.");
    expect(await value("A1")).toBe(3);
  });

  it("adds a timestamp rule and a recalculation rule", async () => {
    const { pane, type, cell, fill, button, sees, openForm, review } = await openPane({
      cells: { A1: "Task" },
    });
    await openForm("Timestamp");
    await fill({ "Watched cells": "A2:B9", "Stamp column": "b" });
    await sees("Choose a column outside the watched cells.");
    await review("form-timestamp");
    await fill({ "Stamp column": "c" });
    await button("Save").click();
    await sees("Stamp column C when A2:B9 is edited");
    await sees("Watching.");

    await openForm("Recalculate when");
    await fill({ "Watched cells": "A3" });
    await pane.getByRole("combobox", { name: "Recalculate" }).selectOption("Sheet1");
    await review("form-recalculation");
    await button("Save").click();
    await sees("Recalculate Sheet1 when A3 changes");

    await type("A3", "done");
    await cell("C3").toBeGreaterThan(45_000);
    await sees(/Updated 1 stamp at/);
    await sees(/Recalculated at/);
    await review("rules-watching");
  });

  it("offers the rule of a Goal Seek macro in one click", async () => {
    const { page, pane, cell, button, review } = await openPane({ cells: { A1: 1, B1: "=A1*4-10" } });
    await page.evaluate(() => {
      const { names } = window.sandbox.workbook;
      names.define({ name: "GoalSeekCell", formula: "=Sheet1!$B$1", visible: true });
      names.define({ name: "ByChangingCell", formula: "=Sheet1!$A$1", visible: true });
    });
    await pane.getByText("Goal Seek that stays solved").click();
    await button("Add this rule").waitFor();
    await review("suggestion");
    await button("Add this rule").click();
    await cell("A1").toBe(2.5);
    await button("Add this rule").waitFor({ state: "detached" });
  });

  it.each(["<img src=x>", "=1+1"])("keeps a sheet and a rule named %s as text", async (name) => {
    const { page, pane, cell, sees, addRule } = await openPane({ cells: SQUARE });
    await page.evaluate((text) => void window.sandbox.workbook.activeSheet.facade.setName(text), name);
    await addRule("Goal seek", seek("4", { Name: name }));
    await sees("Met, with");
    await cell("A1").toBe(2);
    expect(await pane.getByText(name, { exact: true }).count()).toBe(2);
    expect(await pane.locator("img").count()).toBe(0);
  });

  it("says so when Excel refuses to save a rule, and keeps the form", async () => {
    const { page, field, fill, button, sees, openForm } = await openPane({ cells: SQUARE });
    await openForm("Goal seek");
    await fill(seek("4"));
    await page.evaluate(() => {
      window.sandbox.session.beforeSync = (_, { members }) =>
        members.includes("Visible") ? { failAtAction: 0 } : undefined;
    });
    await button("Save").click();
    await sees("An internal error occurred");
    expect(await field("Goal").inputValue()).toBe("4");
  });
});
