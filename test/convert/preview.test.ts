import { describe, expect, test } from "vitest";
import { openWorkbook } from "../support/openWorkbook";
import { placesOf, scan, stopWhen } from "./support";

describe("the preview", () => {
  test("groups the calls of every sheet and name by function, and writes nothing", async () => {
    const excel = await openWorkbook({
      sheets: {
        Jan: { A1: "a1", B1: "=GetText(A1)&GetText(A2)&Numbers(A1)", B2: "'=GetText(A1)", B3: "=LEN(A1)" },
        "Q1 plan": { C3: "=GetText(Jan!A1)" },
        Empty: {},
      },
    });
    await excel.user.defineName("Letters", "=GetText(Jan!$A$1)");
    excel.resetCounts();
    const { summary, functions } = await scan(excel);
    expect(summary).toBe("5 calls in 3 formulas can be converted.");
    expect(functions.map(({ name, becomes, countText }) => [name, becomes, countText])).toEqual([
      ["GetText", "UDF.GETTEXT", "4 calls in 3 formulas"],
      ["Numbers", "UDF.GETNUMERIC", "1 call in 1 formula"],
    ]);
    expect(functions[0].examples.map(({ location }) => location.label)).toEqual([
      "Name Letters",
      "Jan!B1",
      "'Q1 plan'!C3",
    ]);
    expect(functions[1].examples[0]).toMatchObject({
      before: "=GetText(A1)&GetText(A2)&Numbers(A1)",
      after: "=GetText(A1)&GetText(A2)&UDF.GETNUMERIC(A1)",
    });
    expect(excel.counts().writes).toBe(0);
  });

  test("warns of circles, whole columns, and a caller's address inside a name", async () => {
    const excel = await openWorkbook({
      sheets: {
        Jan: {},
        Feb: {
          B1: "=MaxAllSheets(B1)",
          B2: '=MaxAllSheets(Jan!B2)+MaxAllSheets("B2")+MaxAllSheets(C3)',
          C2: "=SheetOffset(-1,C9)",
          C9: "=SUM(C2:C8)",
          D1: "=SumArray(D1:D3)",
          E1: "=SumArray(G:G)",
          E2: "=SumArray(SUM(G:G))+StringLength(G:G)",
          E3: "=SumArray(Costs)",
        },
      },
    });
    await excel.user.defineName("Costs", "=Jan!$G:$G");
    await excel.user.defineName("Previous", "=SheetOffset(-1)");
    const warnings = (await scan(excel)).functions.flatMap((each) => each.warnings);
    expect(placesOf(warnings, "circular").sort()).toEqual(["Feb!B1", "Feb!C2", "Feb!D1"]);
    expect(placesOf(warnings, "whole column")).toEqual(["Feb!E1", "Feb!E3"]);
    expect(placesOf(warnings, "defined name")).toEqual(["Name Previous"]);
  });

  test("lists what it cannot convert, with what to do instead", async () => {
    const excel = await openWorkbook({
      sheets: {
        Open: { A1: "=Draw(B1:B9)", A2: "=WindowsDir()", A3: "=SUM(Premium(1),OTHER.ADDIN(2))" },
        Shut: { A1: "=User()" },
      },
    });
    excel.user.protectSheet("Shut");
    const { functions, blocked, notConverted } = await scan(excel);
    expect(functions).toEqual([]);
    expect(blocked.map(({ name, reason, locations }) => [name, reason, locations[0].label])).toEqual([
      ["Draw", expect.stringContaining("RANGERANDOMIZE"), "Open!A1"],
      ["Premium", expect.stringContaining("Choose the file"), "Open!A3"],
      ["WindowsDir", expect.stringContaining("Windows folder"), "Open!A2"],
    ]);
    expect(placesOf(notConverted, "Unprotect")).toEqual(["Shut!A1"]);
  });

  test("warns of a long chain, through ranges, names and sheets, with its delay", async () => {
    const excel = await openWorkbook({ sheets: { Jan: { A1: "=SumArray(Numbers(1))" }, Feb: {} } });
    await excel.user.defineName("Start", "=Jan!$A$1");
    await excel.user.type("Feb!A1", "=Start+1");
    const links = (count) => Array.from({ length: count }, (_, row) => [`=SumArray(A$1:A${row + 1})`]);
    await excel.user.paste("Feb!A2", links(7));
    expect((await scan(excel)).warnings).toEqual([]);
    await excel.user.paste("Feb!A2", links(22));
    const { warnings } = await scan(excel);
    expect(warnings[0].text).toMatch(/24 calls.*12 seconds/);
    expect(placesOf(warnings, "chain")).toEqual(["Feb!A23"]);
  });

  test("warns of a data table, once", async () => {
    const table = "=TABLE(,B1)";
    const excel = await openWorkbook({ sheets: { Jan: { A1: "=Numbers(B1)", A2: table, A3: table } } });
    const { warnings, blocked } = await scan(excel);
    expect([placesOf(warnings, "data table"), blocked]).toEqual([["Jan!A2"], []]);
  });

  test("offers nothing in a read-only workbook", async () => {
    const excel = await openWorkbook({ sheets: { Jan: { A1: "=User()" } } });
    excel.workbook.readOnly = true;
    expect(placesOf((await scan(excel)).notConverted, "read-only")).toEqual(["Jan!A1"]);
  });

  test("does not read the emptiness between far corners", async () => {
    const excel = await openWorkbook({ sheets: { Jan: { A1: "=User()", ZZ50000: "=User()" } } });
    excel.resetCounts();
    expect((await scan(excel)).functions[0].calls).toBe(2);
    expect(excel.counts().syncs).toBeLessThan(10);
  });

  test("can be stopped", async () => {
    const excel = await openWorkbook({ sheets: { Jan: { A1: "=User()" }, Feb: {} } });
    await stopWhen(excel, ({ fraction }) => fraction > 0);
    expect(await scan(excel)).toBeUndefined();
  });
});
