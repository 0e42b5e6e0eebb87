import { describe, expect, it } from "vitest";
import { offersOf } from "../../../src/convert/offers";
import { parseTypedNumber } from "../../../src/rules/forms/typedNumber";
import { surveyMacros } from "../../../src/vba/macros";
import { block, formula, memoryWorkbook } from "../objects/memoryWorkbook";

/** In rows 2 to 6: a changing cell, a target, a factor and a goal. Row 3 is solved already. */
const ROWS = block(
  "A2",
  [2, 3, 4, 5, 6].map((row) => [1, formula(`=A${row}*C${row}`, row === 3 ? 120 : row), row, 120]),
);
const MODEL = { Sheet1: { ...ROWS, F1: 12.5, F2: 0, F3: "Off", G1: 1, H1: formula("=G1*3", 0) }, Other: {} };

function offered(modules, sheets = MODEL, extras = undefined) {
  const { workbook, untilFetched } = memoryWorkbook(sheets, extras);
  return offersOf(
    structuredClone(untilFetched(() => surveyMacros(modules, workbook, { activeSheet: "Sheet1" }))),
  );
}

const standard = (code) => [{ name: "Module1", kind: "standard", code }];
const macro = (body) => standard(`Sub Solve()\n${body}\nEnd Sub`);
const onChange = (body) => [
  {
    name: "Sheet1",
    kind: "document",
    code: `Private Sub Worksheet_Change(ByVal Target As Range)\n${body}\nEnd Sub`,
  },
];
const sentences = (...args) => offered(...args).offers.map(({ sentence }) => sentence);

const H1_AT_0 = "Keep Sheet1!H1 at 0 by changing G1.";
const H1_AT_F1 = "Keep Sheet1!H1 equal to F1 by changing G1.";
const COLUMN = "Keep each cell of Sheet1!B2:B6 equal to D2:D6 by changing A2:A6.";

describe("goal seek macros", () => {
  it.each([
    ["fixed cells", 'Range("H1").GoalSeek Goal:=0, ChangingCell:=Range("G1")', [H1_AT_0]],
    ["a goal that is a cell", "[H1].GoalSeek [F1], [G1]", [H1_AT_F1]],
    ["a goal through a variable", "Dim g As Single: g = [F1].Value: [H1].GoalSeek g, [G1]", [H1_AT_F1]],
    ["a constant that a cell happens to hold", "x = [F2] + [H1]: [H1].GoalSeek 0, [G1]", [H1_AT_0]],
    ["a blank goal cell", "[H1].GoalSeek [F9].Value, [G1]", ["Keep Sheet1!H1 equal to F9 by changing G1."]],
    [
      "a start value",
      "[G1] = 0.5: [H1].GoalSeek 0, [G1]",
      ["Keep Sheet1!H1 at 0 by changing G1, starting from 0.5."],
    ],
    [
      "a recorded macro",
      '[H1].Select\nApplication.CutCopyMode = False\nActiveWindow.SmallScroll Down:=3\nSelection.Borders(xlDiagonalDown).Weight = xlHairline\nActiveCell.GoalSeek 0, ActiveCell.Offset(0, -1).Range("A1")',
      [H1_AT_0],
    ],
    ["a repeated seek", "For i = 1 To 9: [H1].GoalSeek 0, [G1]: Next", [H1_AT_0]],
    ["a guard", "If Abs([H1]) < 0.001 Then Exit Sub\n[H1].GoalSeek 0, [G1]", [H1_AT_0]],
    [
      "nested guards",
      'If [F3] = "On" Then\nIf Round([H1], 3) <> 0 Then\n[H1].GoalSeek 0, [G1]\nEnd If\nEnd If',
      [H1_AT_0],
    ],
    ["a loop that has nothing to do", "Do While Abs([H1]) > 0.001\n[H1].GoalSeek 0, [G1]\nLoop", [H1_AT_0]],
    [
      "a loop that would never end",
      'Do\n[H1].GoalSeek 0, [G1]\nLoop Until [F3] = "OK"\n[B2].GoalSeek 5, [A2]',
      [H1_AT_0, "Keep Sheet1!B2 at 5 by changing A2."],
    ],
    [
      "a control and a password",
      'If Sheet1.CheckBox1.Value And InputBox("Word?") = "x" Then [H1].GoalSeek 0, [G1]',
      [H1_AT_0],
    ],
    [
      "SpecialCells",
      'For Each c In Range("B1:B" & Cells.SpecialCells(xlLastCell).Row).SpecialCells(xlCellTypeFormulas)\nc.GoalSeek c(1, 3), c(1, 0)\nNext',
      [COLUMN],
    ],
    ["a question first", 'If MsgBox("Go?", vbYesNo) = vbNo Then Exit Sub\n[H1].GoalSeek 0, [G1]', [H1_AT_0]],
    [
      "a loop over rows",
      'For r = 2 To Cells(Rows.Count, 3).End(xlUp).Row\nRange("B" & r).GoalSeek Range("D" & r).Value, Range("A" & r)\nNext',
      [COLUMN],
    ],
    [
      "a loop upward with one goal",
      "For r = 6 To 2 Step -1: Cells(r, 2).GoalSeek [F1].Value, Cells(r, 1): Next",
      ["Keep each cell of Sheet1!B2:B6 equal to F1 by changing A2:A6."],
    ],
    [
      "goals from an array",
      "v = [D2:D6]: For r = 1 To 5: Cells(r + 1, 2).GoalSeek v(r, 1), Cells(r + 1, 1): Next",
      [COLUMN],
    ],
    [
      "a loop that passes over solved rows",
      "For Each c In [B2:B6]\nIf c <> c.Offset(, 2) Then c.GoalSeek c.Offset(, 2).Value, c.Offset(, -1)\nNext",
      [COLUMN],
    ],
    [
      "a loop that leaves rows out on purpose",
      "For Each c In [B2:B6]\nIf c.Offset(, 1) > 4 Then c.GoalSeek 0, c.Offset(, -1)\nNext",
      ["Keep each cell of Sheet1!B5:B6 at 0 by changing A5:A6."],
    ],
    [
      "two seeks written out",
      "[B2].GoalSeek 0, [A2]\n[B3].GoalSeek 0, [A3]",
      ["Keep Sheet1!B2 at 0 by changing A2.", "Keep Sheet1!B3 at 0 by changing A3."],
    ],
  ])("reads %s", (_, body, expected) => expect(sentences(macro(body))).toEqual(expected));

  it("joins a loop over columns, and one over both sides with a spare row", () => {
    const [row, inputs] = [[1, 2, 3].map(() => formula("=1")), [1, 1, 1]];
    const sheets = { Sheet1: { ...block("A1", [row, [], row]), ...block("A5", [inputs, [], inputs]) } };
    expect(sentences(macro("For Each c In [A1:C1]: c.GoalSeek 7, c.Offset(4): Next"), sheets)).toEqual([
      "Keep each cell of Sheet1!A1:C1 at 7 by changing A5:C5.",
    ]);
    expect(sentences(macro("For Each c In [A1:C1,A3:C3]: c.GoalSeek 7, c.Offset(4): Next"), sheets)).toEqual([
      "Keep each cell of Sheet1!A1:C3 at 7 by changing A5:C7.",
    ]);
  });

  it("finds the sheet that a button's macro means", () => {
    expect(sentences(macro("[H1].GoalSeek 0, [G1]"), { Sheet1: {}, Calc: MODEL.Sheet1 })).toEqual([
      "Keep Calc!H1 at 0 by changing G1.",
    ]);
  });

  it("takes a goal that names no sheet from the sheet where it is not blank", () => {
    const half = macro('Sheets("Calc").[H1].GoalSeek Range("F1").Value, Sheets("Calc").[G1]');
    expect(sentences(half, { Sheet1: {}, Calc: MODEL.Sheet1 })).toEqual([
      "Keep Calc!H1 equal to F1 by changing G1.",
    ]);
    expect(sentences(half, { Sheet1: { F1: 3 }, Calc: MODEL.Sheet1 })).toEqual([
      "Keep Calc!H1 equal to Sheet1!F1 by changing G1.",
    ]);
  });

  it("follows a change handler to every row", () => {
    const body =
      "If Target.Column <> 4 Then Exit Sub\nCells(Target.Row, 2).GoalSeek Target.Value, Cells(Target.Row, 1)";
    expect(sentences(onChange(body))).toEqual([COLUMN]);
    expect(sentences(onChange('If Target.Address = "$Z$99" Then [H1].GoalSeek [F1], [G1]'))).toEqual([
      H1_AT_F1,
    ]);
  });

  it("makes one offer for macros that do the same, and lists the others", () => {
    const { offers, notConverted } = offered(
      standard(`
      Sub All(): For r = 2 To 6: One r: Next: End Sub
      Sub One(r): Cells(r, 2).GoalSeek Cells(r, 4), Cells(r, 1): End Sub
      Sub Top(): One 2: End Sub
      Sub Report(): ActiveSheet.PrintOut: End Sub
      Private Sub Tidy(): Cells.Clear: End Sub`),
    );
    expect(offers).toMatchObject([{ sentence: COLUMN, macros: ["All", "Top"], notes: [] }]);
    expect(notConverted).toMatchObject([{ macro: "Report", module: "Module1" }]);
  });

  it("writes numbers so that the form reads them in any language", () => {
    const [{ draft }] = offered(macro("[H1].GoalSeek -1.234, [G1]")).offers;
    expect([".", ","].map((mark) => parseTypedNumber(draft.goal, mark))).toEqual([-1.234, -1.234]);
  });

  it.each([
    ["[H1].GoalSeek [F1] * 2, [G1]", "works its goal out"],
    ["[H1].GoalSeek [F1] + [F2], [G1]", "works its goal out"],
    ['If [F3] = "On" Then [H1].GoalSeek 9, [G1]', "condition, at line 2"],
    [
      'If [F3] = "Off" Then\n[H1].GoalSeek 9, [G1]\nElse\n[H1].GoalSeek 9, [A2]\nEnd If',
      "a different seek for Sheet1!H1",
    ],
    ["[H1].GoalSeek 0, [G1]: [K1] = [G1]", "also writes to Sheet1!K1"],
    ["[H1].GoalSeek 0, [G1]: [G1].Copy [K1]", "other things too"],
    ['[H1].GoalSeek 0, [G1]\nShell "calc"', "past line 3 of Module1"],
  ])("says where the rule differs from %s", (body, note) => {
    expect(offered(macro(body)).offers).toMatchObject([{ notes: [expect.stringContaining(note)] }]);
  });

  it.each([
    ["Selection.GoalSeek 0, [G1]", "whichever cells are selected"],
    ["[F1].GoalSeek 0, [G1]", "Sheet1!F1, which holds no formula"],
    ["[H1].GoalSeek 0, [B2]", "holds a formula or text"],
    ['[H1].GoalSeek InputBox("Goal?"), [G1]', "a value from the user"],
    ["[H1].GoalSeek Sheet1.TextBox1.Value, [G1]", "a value from the user"],
    ["For g = 1 To 5: [H1].GoalSeek g, [G1]: Next", "5 goals in turn"],
    ["For i = 1 To 2: i = 1: Next\n[H1].GoalSeek 0, [G1]", "runs too long"],
  ])("offers nothing for %s, and says why", (body, reason) => {
    expect(offered(macro(body))).toMatchObject({
      offers: [],
      notConverted: [{ reason: expect.stringContaining(reason) }],
    });
  });
});

describe("timestamp handlers", () => {
  const PLAIN = {
    watched: "Sheet1!B:B",
    stamp: "C",
    firstEditOnly: false,
    clearWithCell: false,
    numberFormat: "yyyy-mm-dd hh:mm:ss",
    onlyWhen: "",
    userColumn: "",
  };
  const inB = (body) => `If Target.Column <> 2 Then Exit Sub\n${body}`;

  it.each([
    ["a column test", inB("Target.Offset(0, 1) = Now"), [{}]],
    [
      "Intersect",
      'If Not Intersect(Target, Me.Range("B2:B50")) Is Nothing Then Me.Cells(Target.Row, "C").Value = Now()',
      [{ watched: "Sheet1!B2:B50" }],
    ],
    [
      "a row test",
      'If Target.Column = 2 And Target.Row > 4 Then Range("C" & Target.Row) = Date',
      [{ watched: "Sheet1!B5:B1048576", numberFormat: "yyyy-mm-dd" }],
    ],
    [
      "a named range",
      "If Intersect(Target, [Inputs]) Is Nothing Then Exit Sub\nCells(Target.Row, 3) = Time",
      [{ watched: "Sheet1!AF7:AG12", numberFormat: "hh:mm:ss" }],
    ],
    [
      "areas that lie apart",
      'If Not Intersect(Target, Range("A2:A9,D2:E9")) Is Nothing Then Cells(Target.Row, 3) = Now',
      [{ watched: "Sheet1!A2:A9,Sheet1!D2:E9" }],
    ],
    [
      "a whole row",
      "If Target.Column <= 5 Then Target.EntireRow.Cells(1, 3).Value = Now",
      [{ watched: "Sheet1!A:B,Sheet1!D:E" }],
    ],
    [
      "the first edit only",
      inB("If IsEmpty(Target.Offset(0, 1)) Then Target.Offset(0, 1) = Now"),
      [{ firstEditOnly: true }],
    ],
    [
      "clearing, in a loop",
      'Set w = Intersect([B:B], Target)\nIf w Is Nothing Then Exit Sub\nFor Each c In w\nIf Not VBA.IsEmpty(c.Value) Then\nc.Offset(0, 1).Value = Now\nc.Offset(0, 1).NumberFormat = "dd-mm-yyyy, hh:mm"\nElse\nc.Offset(0, 1).ClearContents\nEnd If\nNext',
      [{ clearWithCell: true, numberFormat: "dd-mm-yyyy, hh:mm" }],
    ],
    [
      "formatted text",
      inB('Target(1, 2) = Format(Now, "d mmm yy h:nn AM/PM")'),
      [{ numberFormat: "d mmm yy h:mm AM/PM" }],
    ],
    [
      "the user's name",
      inB('Target.Offset(, 1) = Date + Time: Target.Offset(, 2) = Environ("USERNAME")'),
      [{ userColumn: "D" }],
    ],
    [
      "one value",
      inB('If UCase(Target.Value) = "DONE" Then Target.Offset(, 1) = Now Else Target.Offset(, 1) = ""'),
      [{ onlyWhen: "DONE", clearWithCell: true }],
    ],
    ["a ticked box", inB("If Target.Value = True Then Target.Offset(, 1) = Now"), [{ onlyWhen: "TRUE" }]],
    [
      "a column for each status",
      inB(
        'Select Case Target.Value\nCase "Open": Cells(Target.Row, 3) = Now\nCase "Shut": Cells(Target.Row, 4) = Now\nEnd Select',
      ),
      [{ onlyWhen: "Open" }, { onlyWhen: "Shut", stamp: "D" }],
    ],
    [
      "created and updated",
      inB('If Cells(Target.Row, 3) = "" Then Cells(Target.Row, 3) = Now\nCells(Target.Row, 4) = Now'),
      [{ firstEditOnly: true }, { stamp: "D" }],
    ],
  ])("reads %s", (_, body, drafts) => {
    const { offers } = offered(onChange(body), MODEL, {
      names: [{ name: "Inputs", formula: "=Sheet1!$AF$7:$AG$12" }],
    });
    expect(offers.map(({ draft }) => draft)).toMatchObject(drafts.map((draft) => ({ ...PLAIN, ...draft })));
  });

  it("keeps the column's own format, unless that hides the time", () => {
    const formatWith = (numberFormats) =>
      offered(onChange(inB("Target(1, 2) = Now")), { Sheet1: { C2: { numberFormats } } }).offers[0].draft
        .numberFormat;
    expect(["d/m/yy h:mm", "d/m/yy"].map(formatWith)).toEqual(["d/m/yy h:mm", PLAIN.numberFormat]);
  });

  it("says it in plain words", () => {
    expect(
      sentences(
        onChange(inB('If Target = "Done" Then Target(1, 2) = Date: Target(1, 3) = Application.UserName')),
      ),
    ).toEqual([
      "When a cell of Sheet1!B:B becomes “Done”, put the date in column C and the user's name in column D.",
    ]);
  });

  it("reads the workbook's handler for each sheet that it serves", () => {
    const code =
      'Private Sub Workbook_SheetChange(ByVal Sh As Object, ByVal Target As Range)\nIf Sh.Name = "Other" And Target.Column = 1 Then Sh.Cells(Target.Row, 2) = Now\nEnd Sub';
    expect(offered([{ name: "ThisWorkbook", kind: "document", code }]).offers).toMatchObject([
      { draft: { watched: "Other!A:A", stamp: "B" } },
    ]);
  });

  it.each([
    ["If IsNumeric(Target) Then Target(1, 2) = Now", "kind of number"],
    ['If Cells(Target.Row, 1) <> "" Then Target(1, 2) = Now', "other cells of the row"],
  ])("says where the rule differs from %s", (body, note) => {
    expect(offered(onChange(inB(body))).offers).toMatchObject([{ notes: [expect.stringContaining(note)] }]);
  });

  it.each([
    ['Range("K1") = Now', "outside the row"],
    ["Target.Offset(0, 1) = Now", "a different column for each"],
    [inB("Target.Offset(0, 1) = Date + 30"), "neither a goal seek nor a timestamp"],
  ])("offers nothing for %s, and says why", (body, reason) => {
    expect(offered(onChange(body))).toMatchObject({
      offers: [],
      notConverted: [{ reason: expect.stringContaining(reason) }],
    });
  });
});
