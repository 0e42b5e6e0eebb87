import { expect, test } from "vitest";
import { openWorkbook } from "../support/openWorkbook";
import { syncsPerRecalculation } from "./manyCalls";
import { embolden, evaluate, failure, fill, settleAfter } from "./support";

test("a thousand different reads share at most five syncs, the second look included", async () => {
  const excel = await openWorkbook({ sheets: { Calls: {}, Data: {} } });
  expect(await syncsPerRecalculation(excel, 1000)).toBeLessThanOrEqual(5);
  expect(excel.values("A996:A1000").flat()).toEqual([996, false, -998, 2, -1000]);
});

test("a missing sheet spoils none of the reads that share its sync", async () => {
  const formulas = { A1: '=UDF.ISBOLD("Gone!A1")', A2: '=UDF.ISBOLD("A1")' };
  const excel = await openWorkbook({ sheets: { Sheet1: formulas } });
  expect(excel.values("A1:A2").flat()).toEqual([{ error: "#VALUE!" }, false]);
});

test("reads of many cells, or of long texts, are split to fit the web's limit", async () => {
  const excel = await openWorkbook({ profile: "web", sheets: { Calls: {}, Data: {} } });
  await excel.user.enter({
    "Data!A1": Array.from({ length: 400 }, () => ["x".repeat(30_000)]),
    "Data!C1": [[1]],
    "Data!F150000": [[2]],
  });
  expect(await evaluate(excel, '=UDF.COUNTVISIBLE("Data!A:A")')).toBe(400);
  expect(await evaluate(excel, '=UDF.STATALLSHEETS("C:F", "SUM")')).toBe(3);
});

test("a used range past the limit is refused before it is read", async () => {
  const excel = await openWorkbook({ sheets: { Calls: {}, Data: { A1: 1, ZZ10000: 2 } } });
  expect(await failure(excel, '=UDF.COUNTVISIBLE("Data!A:ZZ")')).toContain(
    "#VALUE! Data!A1:ZZ10000 is too large",
  );
});

test("blanks are told from zeros in a range that is mostly beyond the used one", async () => {
  const excel = await openWorkbook({ sheets: { Calls: {}, Data: { B5: 0, B7: 9, C9: 3, F15000: "end" } } });
  expect(await evaluate(excel, '=UDF.STATFUNCTION(Data!A2:C15000, "AVERAGE")')).toBe(4);
});

const sentAsWrites = (excel) =>
  excel.session.syncs.filter((sync) => sync.members.some((name) => /^Get\w+Properties$/.test(name)));

test("single cells, small ranges and uniform ones are read with plain loads, which keep Undo", async () => {
  const excel = await openWorkbook({ sheets: { Sheet1: { A1: 1, A2: 2, A3: 3 } } });
  await embolden(excel, "A2");
  await fill(excel, "A2:A3", "#ffff00");
  await excel.user.changeRows("3:3", "hideRows");
  const formulas = [
    "ISBOLD(A1)",
    "ISBOLD(A2)",
    "ALLBOLD(A1:A2)",
    "COUNTVISIBLE(A1:A9)",
    "COUNTBYCOLOR(A1:A9, A2)",
    'COUNTBYCOLOR("Z1:Z900", "Z1")',
  ];
  await settleAfter(
    excel,
    excel.user.enter({ C1: [formulas.map((formula) => ({ formula: `=UDF.${formula}` }))] }),
  );
  expect(excel.values("C1:H1")).toEqual([[false, true, false, 2, 2, 900]]);
  expect(sentAsWrites(excel)).toEqual([]);
  expect(await evaluate(excel, '=UDF.COUNTBYCOLOR("A1:A900", A2)')).toBe(2);
  expect(sentAsWrites(excel)).not.toEqual([]);
});

test("a read-only workbook that refuses those requests is read cell by cell", async () => {
  const excel = await openWorkbook({
    host: { readOnlyRefusesWriteBatches: true },
    sheets: { Sheet1: { C1: '=UDF.COUNTBYCOLOR("A1:A300", "A2")', C2: '=UDF.LASTINROW("A5")', A5: 7 } },
  });
  await settleAfter(excel, fill(excel, "A2:A4", "#ffff00"));
  excel.workbook.readOnly = true;
  await settleAfter(excel, excel.user.pressF9());
  expect(excel.values("C1:C2").flat()).toEqual([3, 7]);
});

test("a German Excel's errors pass through, and one without argument addresses asks for text", async () => {
  const excel = await openWorkbook({
    host: { germanErrors: true, parameterAddresses: false },
    sheets: { One: {}, Two: { A1: "=NA()", A2: "=SQRT(-1)" } },
  });
  expect(await evaluate(excel, '=UDF.SHEETOFFSET(1, "A1")')).toEqual({ error: "#N/A" });
  expect(await evaluate(excel, '=UDF.MAXALLSHEETS("A2")')).toEqual({ error: "#NUM!" });
  expect(await failure(excel, "=UDF.ISBOLD(B1)")).toContain("Give ref as text");
});
