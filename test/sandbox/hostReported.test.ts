// The behaviours that Microsoft's issue tracker reports, and those that its documentation leaves open.
import { describe, expect, it } from "vitest";
import { ask, listen } from "../support/officeJs";
import { openWorkbook } from "../support/openWorkbook";

const open = (cells, host = {}) => openWorkbook({ sheets: { Sheet1: cells }, host });
const write = (excel, address, values) =>
  ask(excel, (sheet) => void (sheet.getRange(address).values = values));
const refusal = (code) => expect.objectContaining({ code });

describe("a written number", () => {
  it.each([
    ["0.00", 1234.57],
    ["0.0%", 1234.568],
    ["#,##0,", 1000],
    ["0.0E+00", 1200],
    ["General", 1234.5678],
    ["yyyy-mm-dd", 1234.5678],
  ])("at precision as displayed, in the format %s, is stored as %d", async (pattern, stored) => {
    const excel = await open({}, { precisionAsDisplayed: true });
    await excel.user.format("A1:A2", (range) => range.setNumberFormat(pattern));
    await write(excel, "A1", 1234.5678);
    await excel.user.type("A2", 1234.5678);
    expect(excel.values("A1:A2").flat()).toEqual([stored, stored]);
  });

  it.each([
    [true, [["5"], ["=1+1"]]],
    [false, [[5], [2]]],
  ])("or formula, in a Text-formatted cell, becomes text: %s", async (textFormatStoresText, stored) => {
    const excel = await open({}, { textFormatStoresText });
    await excel.user.format("A1:A2", (range) => range.setNumberFormat("@"));
    await write(excel, "A1:A2", [[5], ["=1+1"]]);
    expect(excel.values("A1:A2")).toEqual(stored);
  });
});

describe("a filter", () => {
  const LIST = { A1: "Kind", A2: "keep", A3: "drop", A4: "Keep", A5: "keep", B1: "=SUBTOTAL(9,B2:B5)" };

  it("makes an array skip its rows and start again below them, but not a single row", async () => {
    const excel = await open(LIST);
    await ask(excel, (sheet) =>
      sheet.autoFilter.apply(sheet.getRange("A1:A5"), 0, { filterOn: "Values", values: ["keep"] }),
    );
    await write(excel, "B2:B5", [[1], [2], [3], [4]]);
    expect(excel.values("B2:B5").flat()).toEqual([1, null, 1, 2]);
    await write(excel, "B3", 100);
    expect([excel.value("B3"), excel.value("B1")]).toEqual([100, 4]);

    await ask(excel, (sheet) => sheet.autoFilter.remove());
    await excel.user.changeRows("3:3", "hideRows");
    await write(excel, "B2:B5", [[1], [2], [3], [4]]);
    expect(excel.value("B1")).toBe(10);
  });

  it("follows its rows, and is announced as hiding them", async () => {
    const excel = await open(LIST);
    const seen = await listen(excel, "onRowHiddenChanged");
    await excel.user.filterOut("3:3");
    await excel.user.changeRows("2:2", "insertRows");
    await write(excel, "C3:C5", [[1], [2], [3]]);
    expect(excel.values("C3:C5").flat()).toEqual([1, null, 1]);
    expect(seen).toMatchObject([{ address: "3:3", changeType: "Hidden" }]);
  });
});

it.each([
  [false, []],
  [true, ["A1:B5"]],
])("a sort names the rows that moved, and raises onChanged too: %s", async (sortRaisesChange, changes) => {
  const cells = { A1: 2, A2: "pear", A4: "Apple", A5: 7, B2: "=A2&ROW(A2)", C1: "=A2" };
  const excel = await open(cells, { sortRaisesChange });
  const [sorted, changed] = [await listen(excel, "onRowSorted"), await listen(excel)];
  await excel.user.sort("A1:B5", "A");
  await excel.settle();
  expect(excel.values("A1:A5").flat()).toEqual([2, 7, "Apple", "pear", null]);
  expect([excel.value("B4"), excel.value("C1")]).toEqual(["pear4", 7]);
  expect(sorted.map(({ address }) => address)).toEqual(["2:5"]);
  expect(changed.map(({ address }) => address)).toEqual(changes);
});

it("while another workbook has the focus, a name has its formula but no type and no range", async () => {
  const excel = await open({});
  await excel.user.defineName("Rate", "=Sheet1!$A$1");
  const look = () =>
    ask(excel, (_, { workbook }) => {
      const name = workbook.names.getItem("Rate").load("type,formula");
      return [name, name.getRangeOrNullObject().load("address")];
    });
  excel.session.turnAway(5000);
  expect(await look()).toEqual([{ type: null, formula: "=Sheet1!$A$1" }, {}]);
  await expect(ask(excel, (sheet) => sheet.names.load("name"))).rejects.toEqual(refusal("InvalidSelection"));
  await excel.advance(5000);
  expect(await look()).toMatchObject([{ type: "Range" }, { address: "Sheet1!A1" }]);
});

it("a slow model costs its time for each write, and holds up other batches", async () => {
  const excel = await open({ B1: "=A1" }, { recalculationMs: 5000 });
  const start = excel.clock.now;
  void excel.window.Excel.run(async ({ workbook }) => {
    for (const trial of [1, 2, 3]) workbook.worksheets.getItem("Sheet1").getRange("A1").values = [[trial]];
  });
  await excel.advance(100);
  await ask(excel, (sheet) => sheet.load("name"));
  expect(Math.round((excel.clock.now - start) / 1000)).toBe(15);
});

it.each([
  [false, "Pending"],
  [true, "Done"],
])("with neverPending %s, the state beside a held result is %s", async (neverPending, state) => {
  const excel = await open({}, { neverPending });
  await excel.user.type("A1", "=UDF.COMMISSION(1000)");
  const { calculationState } = await ask(excel, (_, { application }) => application.load("calculationState"));
  expect([excel.value("A1"), calculationState]).toEqual([{ error: "#BUSY!" }, state]);
});

it("a merged area may be reported only to a range that holds its first cell", async () => {
  const excel = await open({}, { mergesNeedFirstCell: true });
  await excel.user.format("A1:B2", (range) => range.merge());
  const merged = await ask(excel, (sheet) =>
    ["A1", "B2"].map((cell) =>
      sheet.getRange(cell).getMergedAreasOrNullObject().load("address,areas/items/address"),
    ),
  );
  expect(merged).toEqual([{ address: "Sheet1!A1", areas: [{ address: "Sheet1!A1:B2" }] }, {}]);
});

it("areas are listed with the local separator, and come back with commas", async () => {
  const excel = await open({}, { listSeparator: ";" });
  const areas = (separator) => ask(excel, (sheet) => sheet.getRanges(`A1${separator}C1`).load("address"));
  const union = (separator) =>
    ask(excel, (_, { workbook }) =>
      workbook.names.add("Two", `=Sheet1!$A$1${separator}Sheet1!$C$1`).load("formula"),
    );
  await expect(areas(",")).rejects.toEqual(refusal("InvalidArgument"));
  await expect(union(",")).rejects.toEqual(refusal("InvalidArgument"));
  expect(await areas(";")).toEqual({ address: "Sheet1!A1,Sheet1!C1" });
  expect(await union(";")).toEqual({ formula: "=Sheet1!$A$1,Sheet1!$C$1" });
});

it.each([
  ["delete", (settings) => settings.getItem("old").delete()],
  ["anyChange", (settings) => settings.add("old", 2)],
])("a new setting fails after %s in its own batch only", async (newSettingFailsAfter, change) => {
  const excel = await open({}, { newSettingFailsAfter });
  excel.workbook.settings.set("old", 1);
  const addAfter = (first) =>
    ask(excel, (_, { workbook }) => {
      first?.(workbook.settings);
      return workbook.settings.add("new", 1).load("key");
    });
  await expect(addAfter(change)).rejects.toEqual(refusal("ItemNotFound"));
  expect(await addAfter()).toEqual({ key: "new" });
});

it("a read-only workbook may refuse a read that the library marks as a write", async () => {
  const excel = await open({ A1: 1 }, { readOnlyRefusesWriteBatches: true });
  excel.workbook.readOnly = true;
  await expect(
    ask(excel, (sheet) => void sheet.getRange("A1").getRowProperties({ rowHidden: true })),
  ).rejects.toEqual(refusal("AccessDenied"));
  expect(await ask(excel, (sheet) => sheet.getRange("A1").load("values"))).toEqual({ values: [[1]] });
});
