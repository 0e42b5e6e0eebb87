import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser";
import { expectExampleToResolve } from "../support/mainJob";
import { openPane } from "../support/pane";

describeInBrowser("the example", () => {
  it("re-solves after an edit in the grid", async () => {
    const sandbox = await openPane({ grid: true });
    await sandbox.sees("All 4 scenarios are solved.");
    await sandbox.page.screenshot({ path: "screenshots/sandbox.png" });
    await expectExampleToResolve(sandbox);
  });

  it("re-solves after an edit, reports the impossible, and recovers", async () => {
    const { type, value, cell, sees, button, review } = await openPane();
    await sees(/^Met, with Adjustment at 0\.\d\d%/);
    await sees("All 4 scenarios are solved.");
    await review("rules");
    const first = await value("Adjustment");

    await type("TargetRaise", "4.5%");
    await cell("B9").toBeCloseTo(0.045, 6);
    await sees("Met, with");
    const second = await value("Adjustment");
    expect(second).toBeLessThan(first);

    await button("Show trials").first().click();
    await review("trials");
    await button("Back").click();

    await type("MaxRaise", "0%");
    await sees("Check does not depend on Adjustment");
    expect(await value("Adjustment")).toBe(second);
    await review("rules-failed");
    await button("Show why").first().click();
    await review("trials-flat");
    await button("Back").click();

    await type("MaxRaise", "5%");
    await sees("Met, with");
    await cell("B9").toBeCloseTo(0.045, 6);
  });

  it("is offered on first run, and the hidden pane opens to report a failure", async () => {
    const { page, type, cell, sees, button, review } = await openPane({ query: "empty" });
    await sees("Backsolve keeps a goal met as you edit");
    await review("welcome");
    await button("Insert example").click();
    await sees("Keep Check at 0.00% by changing Adjustment");
    await sees("Met, with");
    await cell("Functions!C5").toBe(2041);

    await page.evaluate(() => window.sandbox.session.setPaneVisible(false));
    await type("MaxRaise", "1%");
    await page.locator("iframe").waitFor({ state: "visible" });
    await sees("Check does not reach the goal");
  });

  it.each([
    ["dark", { query: "theme=dark" }],
    ["high-contrast", { forcedColors: "active", colorScheme: "dark" }],
  ])("follows the %s theme", async (name, options) => {
    const { pane, sees, button, review } = await openPane(options);
    await sees("Met, with");
    const text = await pane.getByText("Met, with").evaluate((element) => getComputedStyle(element).color);
    expect(text).toBe("rgb(255, 255, 255)");
    await review(`rules-${name}`);
    await button("Show trials").first().click();
    await review(`trials-${name}`);
  });
});
