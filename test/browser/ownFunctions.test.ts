import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser";
import { openPane } from "../support/pane";
import { temporaryFolder } from "../support/temporaryFolder";

/** As a web page gives it: with curly quotes and non-breaking spaces. */
const PASTED = `Function Greet(who As String) As String
\u00a0\u00a0\u00a0\u00a0Debug.Print “greeting ” & who
\u00a0\u00a0\u00a0\u00a0Greet = “Hello, ” & who
End Function

Function Spin(n As Long)
    Do While n > 0
    Loop
    Spin = "done"
End Function

Function Launch()
    Launch = Shell("calc")
End Function
`;

describeInBrowser("this workbook's functions", () => {
  it("are pasted, called through the Worker, stopped when endless, and allowed again", async () => {
    const { page, pane, type, select, cell, tab, button, field, choose, sees, review } = await openPane({
      cells: { A1: "Ann", A2: 1 },
      query: "empty&theme=dark",
      grid: true,
    });
    await tab("Functions");
    await button("Add a module").click();
    await field("Code").click();
    await page.keyboard.insertText(`${PASTED}\nFunction Broken()\n    Broken = (1 +\nEnd Function`);
    await button("Line 17").waitFor();
    await button("Line 13").waitFor();
    await review("own-editor");
    await button("Back").click();
    await sees("Your changes are not saved.");
    await button("Save").click();
    await sees("Greet(who As String) As String");
    await sees("Cannot run:");

    await type("B1", '=UDF.VBA("Greet",A1)');
    await cell("B1").toBe("Hello, Ann");
    await sees("greeting Ann");
    expect(page.workers().map((worker) => worker.url())).toContainEqual(
      expect.stringContaining("/vbaWorker."),
    );

    await type("B2", '=UDF.VBA("Spin",A2)');
    // The pane and the grid answer while the loop runs.
    await select("C1");
    await button("Insert Greet").click();
    await sees("The example is in C1.");
    await cell("B2").toEqual({ error: "#VALUE!" });
    await cell("C1").toBe("Hello, text");
    await button("Try again").waitFor();
    await review("own-functions");
    await type("A2", "0");
    await cell("B2").toBe("done");

    await button("More for Module1").click();
    const [download] = await Promise.all([page.waitForEvent("download"), choose("Save as .bas")]);
    expect(download.suggestedFilename()).toBe("Module1.bas");
    const saved = path.join(temporaryFolder(), "Module1.bas");
    await download.saveAs(saved);
    expect(readFileSync(saved, "latin1")).toMatch(/^Attribute VB_Name = "Module1"\r\nFunction Greet/);

    await button("More for Module1").click();
    await choose("Delete");
    await cell("B1").toEqual({ error: "#VALUE!" });
    await button("Undo").click();
    await cell("B1").toBe("Hello, Ann");

    // As on another device, where nothing has been allowed.
    await tab("Rules");
    await pane.evaluate(
      () => (localStorage.clear(), window.Backsolve.ownFunctions().then((own) => own.list())),
    );
    await cell("B1").toEqual({ error: "#N/A" });
    await button("Allow").waitFor();
    await review("own-consent");
    await button("Allow").click();
    await cell("B1").toBe("Hello, Ann");
  });
});
