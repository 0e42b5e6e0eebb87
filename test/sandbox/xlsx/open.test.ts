import { describe, expect, it, onTestFinished } from "vitest";
import { Sandbox } from "../../../src/sandbox/node/sandbox";
import { formatRange } from "../../../src/sandbox/workbook/cells";
import { readWorkbookFile } from "../../../src/sandbox/xlsx/read";
import { addRule, edit } from "../../support/addIn";
import { builtAddIn } from "../../support/builtAddIn";
import { addVba, ownFunctionsOf } from "../../support/vba";
import { setCells, xlsxBytes } from "../../support/xlsx";

async function open(fill, edits = {}) {
  const file = new File([await xlsxBytes(fill, edits)], "Plan.xlsm");
  const excel = await Sandbox.open(builtAddIn, await readWorkbookFile(file));
  onTestFinished(() => excel.dispose());
  await excel.start();
  return excel;
}

const openCells = (cells, edits = {}) => open((sheet) => setCells(sheet, cells), edits);

const withNames = (xml) => ({
  "xl/workbook.xml": (text) => text.replace("</sheets>", `</sheets><definedNames>${xml}</definedNames>`),
});

describe("values", () => {
  it("keeps each kind as it is", async () => {
    const excel = await openCells({
      A1: 0.1 + 0.2,
      B1: "007",
      C1: false,
      D1: { error: "#N/A" },
      E1: { richText: [{ text: "two " }, { text: "runs", font: { bold: true } }] },
      F1: { text: "link", hyperlink: "#Model!A1" },
      G1: "=1+1",
      AF300: "far",
    });
    expect(excel.values("A1:G1")).toEqual([
      [0.1 + 0.2, "007", false, { error: "#N/A" }, "two runs", "link", "=1+1"],
    ]);
    expect(excel.value("AF300")).toBe("far");
    expect(excel.workbook.name).toBe("Plan.xlsm");
  });

  it("keeps every digit of a number in a date's format", async () => {
    const excel = await open((sheet) =>
      Object.assign(sheet.getCell("A1"), { value: 45000.1234567891, numFmt: "d mmm yyyy" }),
    );
    expect(excel.value("A1")).toBe(45000.1234567891);
  });

  it("reads XML whose tags have a prefix", async () => {
    const prefixed = (xml) => xml.replace(/(<\/?)(?=\w)/g, "$1x:").replace("xmlns=", "xmlns:x=");
    const edits = { "xl/workbook.xml": prefixed, "xl/worksheets/sheet1.xml": prefixed };
    expect((await openCells({ A1: 7 }, edits)).value("A1")).toBe(7);
  });

  it("finds a sheet under any file name", async () => {
    const excel = await openCells(
      {},
      {
        "xl/worksheets/data.xml": () =>
          '<worksheet><sheetData><row r="1"><c r="A1"><v>7</v></c></row></sheetData></worksheet>',
        "xl/_rels/workbook.xml.rels": (xml) =>
          xml.replace("worksheets/sheet1.xml", "/xl/worksheets/data.xml"),
      },
    );
    expect(excel.value("A1")).toBe(7);
  });

  it("reads inline, escaped and phonetic text, and cells with no address", async () => {
    const cells = `<c t="inlineStr"><is><r><t>a &amp;lt; </t></r><r><t>b_x000D_</t></r><rPh><t>no</t></rPh></is></c>
      <c t="str"><f>""</f><v></v></c><c><v>1E-3</v></c>`;
    const sheet = () => `<worksheet><sheetData><row/><row>${cells}</row></sheetData></worksheet>`;
    const excel = await openCells({}, { "xl/worksheets/sheet1.xml": sheet });
    expect(excel.values("A2:C2")).toEqual([["a &lt; b\r", "", 0.001]]);
  });

  it("keeps the spaces in a sheet's name", async () => {
    const excel = await open((sheet, book) => {
      setCells(book.addWorksheet("Q1 "), { A1: 1 });
      setCells(book.addWorksheet("Q1"), { A1: 2 });
      setCells(sheet, { A1: ["'Q1 '!A1*10+'Q1'!A1"] });
    });
    expect([excel.workbook.sheets[1].name, excel.value("A1")]).toEqual(["Q1 ", 12]);
  });

  it("counts days from 1904 where the file does", async () => {
    const excel = await open((sheet, book) => {
      book.properties.date1904 = true;
      setCells(sheet, { A1: 1, B1: ["YEAR(A1)"] });
    });
    expect([excel.value("A1"), excel.value("B1"), excel.workbook.uses1904Dates]).toEqual([1, 1904, true]);
  });
});

describe("formulas", () => {
  it("calculates those with no saved result, and follows edits", async () => {
    const excel = await openCells({ A1: 2, B1: ["A1*10", 20], C1: ["B1+1"], D1: ["SUM(A1:A5000)+BZ900"] });
    expect(excel.values("B1:D1")).toEqual([[20, 21, 2]]);
    await excel.user.type("A1", 3);
    expect(excel.values("B1:D1")).toEqual([[30, 31, 3]]);
  });

  it("shows a VBA function's saved result until its cell is calculated", async () => {
    const excel = await openCells(
      { A1: "a1", B1: ["GetNumeric(A1)", 1], B2: ["IsBold(Input)", false], C1: 1, D1: ["C1+B1", 2] },
      withNames('<definedName name="Input">Model!$A$1</definedName>'),
    );
    await excel.user.type("C1", 5);
    expect([excel.value("B1"), excel.value("B2"), excel.value("D1")]).toEqual([1, false, 6]);
    await excel.user.type("A1", "a2");
    expect(excel.value("B1")).toEqual({ error: "#NAME?" });
  });

  it.each([
    [`A1 & "A1" & 'Q1 plan'!$A1`, `=B3 & "A1" & 'Q1 plan'!$A3`],
    ["LOG10(A$1)+SUM(Z:Z,A1:B2,7:$20)", "=LOG10(B$1)+SUM(AA:AA,B3:C4,9:$20)"],
    ["Sales[Q1]+Rate_Q1+1E5+MaßA1", "=@Sales[Q1]+Rate_Q1+1E5+MaßA1"],
    ["[1]!GetText(A1)", "=@[1]!GetText(B3)"],
    ["Tools.xlam!GetText(A1,TRUE)", "=@Tools.xlam!GetText(B3,TRUE)"],
  ])("fills the shared formula %s", async (stored, shown) => {
    const excel = await open((sheet) => sheet.fillFormula("E1:F3", stored, () => 1));
    expect(excel.content("F3")).toEqual({ formula: shown });
  });

  it.each([
    ['_xlfn.CONCAT("_xlfn.",1)', '=CONCAT("_xlfn.",1)', "_xlfn.1"],
    ["_xlfn.LET(_xlpm.x,2,_xlpm.x*3)", "=LET(x,2,x*3)", 6],
    ["_xlfn.SINGLE(B1:B2)+1", "=@(B1:B2)+1", 1],
    ["SUM(_xlfn._xlws.SORT({2;1}))", "=SUM(SORT({2;1}))", 3],
    ['_xldudf_UDF_GETNUMERIC("a12")', '=UDF.GETNUMERIC("a12")', 12],
  ])("reads %s", async (stored, formula, value) => {
    const excel = await openCells({ A1: [stored] });
    expect([excel.content("A1"), excel.value("A1")]).toEqual([{ formula }, value]);
  });

  it("takes one value where a formula that is no array does, and shows it with @", async () => {
    const shown = {
      "Price*2": "=@Price*2",
      "ROUND(A1:A3,0)+SUM(A1:A3)": "=ROUND(@A1:A3,0)+SUM(A1:A3)",
      "SUMPRODUCT(A1:A3*Price)": "=SUMPRODUCT(A1:A3*Price)",
      "VLOOKUP(Price,A1:A3,1,FALSE)": "=VLOOKUP(@Price,A1:A3,1,FALSE)",
      "IF(A1>0,Own(Price),SUM(Own(1)))": "=IF(A1>0,@Own(Price),SUM(Own(1)))",
    };
    const excel = await open((sheet) => {
      setCells(sheet, { A1: 1, A2: 2, A3: 3 });
      Object.keys(shown).forEach((formula, index) => (sheet.getCell(2, index + 2).value = { formula }));
    }, withNames('<definedName name="Price">Model!$A$1:$A$3</definedName>'));
    expect(["B2", "C2", "D2", "E2", "F2"].map((cell) => excel.content(cell).formula)).toEqual(
      Object.values(shown),
    );
    expect(excel.values("B2:E3")).toEqual([
      [4, 8, 14, 2],
      [null, null, null, null],
    ]);
  });

  it("keeps the saved results of a VBA function's array, and of a link to another file", async () => {
    const array = { formula: "Own()", result: 1, shareType: "array", ref: "A1:A2" };
    const excel = await openCells({ A1: array, A2: 2, B1: 1, C1: ["[1]Rates!A1+B1", 8] });
    await excel.user.type("B1", 2);
    expect([...excel.values("A1:A2").flat(), excel.value("C1")]).toEqual([1, 2, 8]);
  });

  it("spills arrays, and tells the legacy ones from the dynamic", async () => {
    const array = (ref) => ({ formula: "A1:A2*2", result: 2, shareType: "array", ref });
    const excel = await openCells(
      { A1: 1, A2: 2, B1: array("B1:B2"), B2: 4, C1: array("C1:C2"), C2: 4 },
      { "xl/worksheets/sheet1.xml": (xml) => xml.replace('<c r="C1"', '<c r="C1" cm="1"') },
    );
    expect(excel.workbook.sheets[0].legacyArrays.map(formatRange)).toEqual(["B1:B2"]);
    expect(excel.values("B2:C2")).toEqual([[4, 4]]);
    await excel.user.type("A2", 5);
    expect(excel.values("B2:C2")).toEqual([[10, 10]]);
  });
});

describe("names and tables", () => {
  it("reads names of cells, constants and formulas, with their scope", async () => {
    const excel = await openCells(
      { A1: 4, B1: ["Input*Rate+Twice+Local"] },
      withNames(`<definedName name="Input">Model!$A$1</definedName>
        <definedName name="Rate" hidden="1">0.5</definedName>
        <definedName name="Twice">_xlfn.IFS(1&lt;2,Model!$A$1*2)</definedName>
        <definedName name="Local" localSheetId="0">100</definedName>
        <definedName name="Everything">Model!$A$1:$XFD$1048576</definedName>
        <definedName name="_xlnm.Print_Area" localSheetId="0">Model!$A$1:$B$1</definedName>`),
    );
    const { names, sheets } = excel.workbook;
    expect(excel.value("B1")).toBe(110);
    expect(names.find("Rate")).toMatchObject({ formula: "=0.5", visible: false });
    expect(names.list(sheets[0].id).map(({ name }) => name)).toEqual(["Local"]);
  });

  it("calculates over a table's columns, also after a row is inserted", async () => {
    const excel = await open((sheet) => {
      const columns = [{ name: "Item" }, { name: "Amount", totalsRowFunction: "sum" }];
      sheet.addTable({
        name: "Sales",
        ref: "A2",
        totalsRow: true,
        columns,
        rows: [
          ["a", 1],
          ["b", 2],
        ],
      });
      setCells(sheet, { D1: ["SUM(Sales[Amount])"], D4: ["Sales[[#This Row],[Amount]]*10"] });
    });
    expect(excel.values("Sales[Amount]")).toEqual([[1], [2]]);
    expect([excel.value("D1"), excel.value("D4")]).toEqual([3, 20]);
    await excel.user.changeRows("4:4", "insertRows");
    await excel.user.type("B4", 7);
    expect(excel.value("D1")).toBe(10);
  });
});

describe("what the add-in saved", () => {
  it("comes back: its rules, its code and its calls", async () => {
    const first = await openCells({ A1: 1, B1: ["A1*2"] });
    await addVba(first, "Function Twice(x)\nTwice = 2 * x\nEnd Function");
    await addRule(first, { target: "B1", changing: "A1", goal: 10 });
    const escaped = (text) => text.replace(/[&<"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
    const properties = [...first.workbook.settings].map(
      ([key, value]) => `<we:property name="${key}" value="${escaped(JSON.stringify(value))}"/>`,
    );
    const names = first.workbook.names
      .list()
      .map(({ name, formula }) => `<definedName name="${name}" hidden="1">${formula.slice(1)}</definedName>`);

    const excel = await openCells(
      { A1: 5, B1: ['_xldudf_UDF_VBA("Twice",A1)+C1', 10], C1: 0 },
      {
        ...withNames(names.join("")),
        "xl/webextensions/webextension1.xml": () =>
          `<we:webextension><we:properties>${properties.join("")}</we:properties></we:webextension>`,
      },
    );
    await excel.until((await ownFunctionsOf(excel)).allow());
    await excel.settle();
    await edit(excel, "C1", 4);
    expect(excel.value("A1")).toBeCloseTo(3, 6);
  });
});

describe("looks", () => {
  it("reads fonts, fills and number formats", async () => {
    const solid = (fgColor) => ({ fill: { type: "pattern", pattern: "solid", fgColor } });
    const styles = [
      { font: { bold: true, italic: true }, numFmt: "0.0%" },
      solid({ argb: "FFFFCC00" }),
      solid({ indexed: 10 }),
      solid({ theme: 4 }),
      solid({ theme: 0, tint: -0.5 }),
    ];
    const excel = await open((sheet) =>
      styles.forEach((style, index) => (sheet.getCell(1, index + 1).style = style)),
    );
    expect(styles.map((_, column) => excel.workbook.sheets[0].style(0, column))).toMatchObject([
      { bl: 1, it: 1, n: { pattern: "0.0%" } },
      ...["#ffcc00", "#ff0000", "#4f81bd", "#808080"].map((rgb) => ({ bg: { rgb } })),
    ]);
  });

  it("reads widths, merged cells, protection and what is hidden", async () => {
    const excel = await open((sheet, book) => {
      setCells(sheet, { A1: "Title", A3: 1 });
      sheet.mergeCells("A1:C1");
      sheet.getColumn("B").width = 30;
      sheet.getColumn("D").hidden = true;
      sheet.getRow(3).hidden = true;
      sheet.getCell("A3").protection = { locked: false };
      sheet.sheetProtection = { sheet: true };
      book.addWorksheet("R&D <img src=x>", { state: "hidden" });
    });
    const [model, hidden] = excel.workbook.sheets;
    const grid = model.facade.getSheet();
    expect(excel.values("A1:B1")).toEqual([["Title", null]]);
    expect(grid.getMergeData().map(formatRange)).toEqual(["A1:C1"]);
    expect([grid.getColumnWidth(1), grid.getColVisible(3), grid.getRowVisible(2)]).toEqual([
      210,
      false,
      false,
    ]);
    expect([model.protected, model.isLocked(0, 0), model.isLocked(2, 0)]).toEqual([true, true, false]);
    expect([hidden.name, hidden.facade.isSheetHidden()]).toEqual(["R&D <img src=x>", true]);
  });
});
