import { describe, expect, it } from "vitest";
import { ask } from "../support/officeJs";
import { openWorkbook } from "../support/openWorkbook";

const open = (cells, options = {}) => openWorkbook({ sheets: { Sheet1: cells }, ...options });

describe("a range", () => {
  it("tells whether all, none or some of its rows are hidden", async () => {
    const excel = await open({});
    await excel.user.changeRows("2:2", "hideRows");
    await excel.user.filterOut("3:3");
    const hidden = await ask(excel, (sheet) =>
      ["A2:A3", "A4:A9", "A:A"].map((address) => sheet.getRange(address).load("rowHidden")),
    );
    expect(hidden.map(({ rowHidden }) => rowHidden)).toEqual([true, false, null]);
  });

  it("gives text as it is shown, and takes errors as constants and as formulas", async () => {
    const excel = await open({ A1: 0.125, A2: 47543, A3: true, A4: 1 / 3 });
    await excel.user.format("A1", (range) => range.setNumberFormat("0.0%"));
    await excel.user.format("A2", (range) => range.setNumberFormat("yyyy-mm-dd"));
    const { text, valueTypes } = await ask(excel, (sheet) => {
      sheet.getRange("A5:A6").formulas = [["=NA()"], ["#DIV/0!"]];
      return sheet.getRange("A1:A7").load("text,valueTypes");
    });
    expect(text.flat()).toEqual(["12.5%", "2030-03-01", "TRUE", "0.333333333", "#N/A", "#DIV/0!", ""]);
    expect(valueTypes.flat().slice(4)).toEqual(["Error", "Error", "Empty"]);
    expect(excel.session.syncs.findLast((sync) => sync.writes.length > 0).cellsRead).toBe(14);
  });

  it("knows a spill, but not one that is blocked", async () => {
    const excel = await open({ A1: "=SEQUENCE(3)", C1: "=SEQUENCE(3)", C3: "in the way" });
    const seen = await ask(excel, (sheet) => [
      ...["A2:A3", "A3:A4", "C1"].map((address) => sheet.getRange(address).load("hasSpill")),
      sheet.getRange("A1").getSpillingToRangeOrNullObject().load("address"),
    ]);
    expect(seen).toEqual([
      { hasSpill: true },
      { hasSpill: null },
      { hasSpill: false },
      { address: "Sheet1!A1:A3" },
    ]);
  });

  it("lists its precedents at any depth", async () => {
    const excel = await open({ A1: 1, B1: "=A1", C1: "=B1" });
    const { addresses } = await ask(excel, (sheet) => sheet.getRange("C1").getPrecedents().load("addresses"));
    expect(addresses).toEqual(["Sheet1!B1,Sheet1!A1"]);
  });

  it("that is set dirty calls its function again", async () => {
    const excel = await open({ A1: "=UDF.COMMISSION(1000)" });
    excel.resetCounts();
    await ask(excel, (sheet) => sheet.getRange("A1").setDirty());
    await excel.settle();
    expect(excel.session.functions.callCounts.get("COMMISSION")).toBe(1);
  });

  it("is one of several areas that can be read in a later sync", async () => {
    const excel = await open({ A1: 1, C1: 2 });
    const values = await excel.until(
      excel.window.Excel.run(async (context) => {
        const addresses = `A1${excel.session.profile.listSeparator} C1`;
        const { areas } = context.workbook.worksheets
          .getItem("Sheet1")
          .getRanges(addresses)
          .load("areas/items/address");
        await context.sync();
        const second = areas.items[1].load("values");
        await context.sync();
        return second.values;
      }),
    );
    expect(values).toEqual([[2]]);
  });
});

describe("a name", () => {
  it.each([
    ["=Sheet1!$A$1:$A$2", "Range", "Sheet1!$A$1:$A$2"],
    ["=Sheet1!$A$1,Sheet1!$C$3", "Range", "Sheet1!$A$1,Sheet1!$C$3"],
    ["=T[[Task]:[Status]]", "Range", "Sheet1!$E$2:$F$4"],
    ["=3", "Integer", 3],
    ['="12"', "String", "12"],
    ["=Sheet1!$A$1/4", "Double", 0.5],
    ["={1,2}", "Array", 1],
    ["=1/0", "Error", "#DIV/0!"],
    ["=Sheet1!#REF!", "Error", "#REF!"],
  ])("for %s has the type %s", async (formula, type, value) => {
    const excel = await open({ A1: 2, E1: "Task", F1: "Status", G1: "When" });
    await excel.user.defineTable("T", "E1:G4");
    await excel.user.defineName("Thing", formula);
    const name = await ask(excel, (_, { workbook }) => workbook.names.getItem("Thing").load("type,value"));
    expect(name).toEqual({ type, value });
  });

  it("for a union follows its cells, and a sheet's name of the same spelling is another", async () => {
    const excel = await open({}, { host: { listSeparator: "," } });
    await ask(excel, (sheet, { workbook }) => {
      workbook.names.add("Apart", "=Sheet1!$A$1:$A$2,Sheet1!$D$5");
      sheet.names.add("Apart", "=1");
    });
    await ask(excel, (sheet) => sheet.names.getItem("Apart").delete());
    await excel.user.changeRows("3:3", "insertRows");
    const { formula } = await ask(excel, (_, { workbook }) =>
      workbook.names.getItem("Apart").load("formula"),
    );
    expect(formula).toBe("=Sheet1!$A$1:$A$2,Sheet1!$D$6");
  });
});

it("a German Excel describes its culture, and may give errors their local names", async () => {
  const excel = await open({ A1: "=NA()" }, { host: { decimalSeparator: ",", germanErrors: true } });
  const [{ cultureInfo }, cell] = await ask(excel, (sheet, { application }) => [
    application.load(
      "cultureInfo/numberFormat/numberGroupSeparator,cultureInfo/datetimeFormat/shortDatePattern",
    ),
    sheet.getRange("A1").load("values,valueTypes"),
  ]);
  expect(cultureInfo).toEqual({
    numberFormat: { numberGroupSeparator: "." },
    datetimeFormat: { shortDatePattern: "dd.MM.yyyy" },
  });
  expect(cell).toEqual({ values: [["#NV"]], valueTypes: [["Error"]] });
});

it("on the web, a change to the settings is announced to coauthors only", async () => {
  const excel = await open({}, { profile: "web" });
  const coauthor = excel.coauthor("second");
  await coauthor.start();
  const told = [];
  for (const each of [excel, coauthor])
    await ask(
      each,
      (_, { workbook }) => void workbook.settings.onSettingsChanged.add(async () => told.push(each)),
    );
  await ask(excel, (_, { workbook }) => void workbook.settings.add("key", 1));
  await excel.settle();
  coauthor.kill();
  expect(told.map(({ session }) => session.person)).toEqual(["second"]);
});

it("tables are listed with their columns", async () => {
  const excel = await open({ A1: "Task", B1: "Days" });
  await excel.user.defineTable("Plan", "A1:B4");
  const seen = await ask(excel, (_, { workbook: { tables } }) => [
    tables.load("items/name,items/showTotals"),
    tables.getItem("Plan").columns.load("items/name"),
    tables.getItem("Plan").getRange().load("address"),
  ]);
  expect(seen).toMatchObject([
    { items: [{ name: "Plan", showTotals: false }] },
    { items: [{ name: "Task" }, { name: "Days" }] },
    { address: "Sheet1!A1:B4" },
  ]);
});

it("a format reads the same by a load and by getCellProperties", async () => {
  const excel = await open({});
  await excel.user.format("A1", (range) => range.setHorizontalAlignment("center"));
  const wanted = { style: true, format: { horizontalAlignment: true, protection: true } };
  const [loaded, { m_value: cells }] = await ask(excel, (sheet) => [
    sheet.getRange("A1").load("style,format/horizontalAlignment,format/protection/locked"),
    sheet.getRange("A1").getCellProperties(wanted),
  ]);
  expect(loaded).toEqual({
    style: "Normal",
    format: { horizontalAlignment: "Center", protection: { locked: true } },
  });
  expect(cells).toEqual([[loaded]]);
});
