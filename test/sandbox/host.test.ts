import { describe, expect, it } from "vitest";
import { listen, run } from "../support/officeJs";
import { openWorkbook } from "../support/openWorkbook";

const MODEL = { Sheet1: { A1: 2, B1: "=A1*10" }, "Q1 plan": { C3: "=Sheet1!B1+1" } };

const writeThenRead = async (context) => {
  const sheet = context.workbook.worksheets.getItem("Sheet1");
  sheet.getRange("A1").values = [[3]];
  const target = sheet.getRange("B1").load("values");
  await context.sync();
  return target.values[0][0];
};

describe("batches", () => {
  it.each([
    ["desktop", 30, 30],
    ["web", 30, 30],
    ["stale", 20, 30],
    ["manual", 20, 20],
  ])("under %s, a read after a write sees %d, and the cell ends at %d", async (profile, read, after) => {
    const excel = await openWorkbook({ profile, sheets: MODEL });
    expect(await run(excel, writeThenRead)).toBe(read);
    expect(excel.value("B1")).toBe(after);
  });

  it("rejects a member that it does not serve", async () => {
    const excel = await openWorkbook();
    const unserved = async (context) =>
      void context.workbook.worksheets.getItem("Sheet1").charts.load("items");
    await expect(run(excel, unserved)).rejects.toMatchObject({ code: "ApiNotFound" });
  });

  it("keeps the actions that came before a failing one", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    excel.session.beforeSync = (_, { actionCount }) => ({ failAtAction: actionCount - 1 });
    await expect(run(excel, writeThenRead)).rejects.toMatchObject({ code: "GeneralException" });
    expect(excel.value("A1")).toBe(3);
  });

  it("refuses a batch while a cell is being edited, and a write to a locked cell", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    excel.session.editingCell = true;
    await expect(run(excel, writeThenRead)).rejects.toMatchObject({ code: "InvalidOperationInCellEditMode" });
    excel.session.editingCell = false;
    excel.user.protectSheet("Sheet1");
    await expect(run(excel, writeThenRead)).rejects.toMatchObject({ code: "AccessDenied" });
    expect(excel.value("A1")).toBe(2);
  });

  it("reads written text as typing, and leaves a cell alone for null", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    await run(excel, async (context) => {
      const row = context.workbook.worksheets.getItem("Sheet1").getRange("A1:E1");
      row.values = [[null, "", "007", "'=1+1", "=1+1"]];
    });
    expect(excel.values("A1:E1")).toEqual([[2, null, 7, "=1+1", 2]]);
  });

  it("makes each sync one undo step", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    await excel.user.type("A1", 5);
    await run(excel, writeThenRead);
    await excel.user.undo();
    expect(excel.values("A1:B1")).toEqual([[5, 50]]);
  });

  it("leaves a batch unanswered when its workbook is closed under it", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    const outcomes = [];
    const note = (outcome) => outcomes.push(outcome);
    excel.session.sync(JSON.stringify({ ObjectPaths: {}, Actions: [] }), 0).then(note, note);
    excel.dispose();
    await excel.clock.runAllAsync();
    expect([excel.session.syncs.at(-1).actionCount, outcomes]).toEqual([0, []]);
  });

  it("lists precedents across sheets", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    const addresses = await run(excel, async (context) => {
      const found = context.workbook.worksheets.getItem("Q1 plan").getRange("C3").getPrecedents();
      found.load("addresses");
      await context.sync();
      return found.addresses;
    });
    expect([...addresses]).toEqual(["Sheet1!B1,Sheet1!A1"]);
  });
});

describe("events", () => {
  it("tells the user's, a coauthor's and the add-in's edits apart", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    const seen = await listen(excel);
    await excel.user.type("A1", 5);
    await excel.coauthor("other").user.type("A2", 6);
    await run(excel, writeThenRead);
    await excel.settle();
    expect(seen.map((event) => [event.address, event.source, event.triggerSource])).toEqual([
      ["A1", "Local", "Unknown"],
      ["A2", "Remote", "Unknown"],
      ["A1", "Local", "ThisLocalAddin"],
    ]);
  });

  it("reports inserted rows once, without the formulas that moved", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    const seen = await listen(excel);
    await excel.user.changeRows("1:2", "insertRows");
    await excel.settle();
    expect(seen.map((event) => [event.changeType, event.address])).toEqual([["RowInserted", "1:2"]]);
  });

  it("raises nothing while events are off", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    const seen = await listen(excel, "onCalculated");
    await run(excel, async (context) => void (context.runtime.enableEvents = false));
    await excel.user.type("A1", 5);
    await excel.settle();
    await run(excel, async (context) => void (context.runtime.enableEvents = true));
    await excel.settle();
    expect(seen).toEqual([]);
    await excel.user.type("A1", 6);
    await excel.settle();
    expect(seen).toHaveLength(2);
  });
});

describe("names", () => {
  const formulaOf = (excel) => excel.workbook.names.find("Total").formula;

  it("follow inserted rows and a renamed sheet, and break with their cell", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    await excel.user.defineName("Total", "=Sheet1!$B$1");
    await excel.user.changeRows("1:2", "insertRows");
    await excel.user.renameSheet("Sheet1", "Ann's");
    expect(formulaOf(excel)).toBe("='Ann''s'!$B$3");
    expect(excel.value("Total")).toBe(20);
    await excel.user.changeRows("3:3", "deleteRows");
    expect(formulaOf(excel)).toContain("#REF!");
  });

  it("follow an inserted column when they are a whole column", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    await excel.user.defineName("Total", "=Sheet1!$B:$B");
    await excel.user.changeColumns("A:A", "insertColumns");
    await excel.user.changeRows("1:2", "insertRows");
    expect(formulaOf(excel)).toBe("=Sheet1!$C:$C");
  });

  it("break with their sheet", async () => {
    const excel = await openWorkbook({ sheets: MODEL });
    await excel.user.defineName("Total", "='Q1 plan'!$C$3");
    await excel.user.deleteSheet("Q1 plan");
    expect(formulaOf(excel)).toContain("#REF!");
  });
});
