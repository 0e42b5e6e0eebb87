import { describe, expect, it } from "vitest";
import { compileProject } from "../../../src/vba/project";
import { defineMembers, VbaObject } from "../../../src/vba/values/object";
import { MISSING } from "../../../src/vba/values/value";
import { call, classModule, run, shown, standard } from "./run";

const lines = (text) => text.replaceAll(" | ", "\n");
const projectOf = (code, host = undefined, ...more) => compileProject([standard(lines(code)), ...more], host);

/** A host whose global names are these members. */
function hostWith(definitions) {
  const members = defineMembers(definitions);
  class Globals extends VbaObject {
    typeName = "Application";
    member = (name) => members.get(name);
  }
  return { globals: new Globals(), constants: new Map([["xlup", -4162]]), document: () => undefined };
}

describe("reading code", () => {
  it("takes what a web page has done to it", () => {
    const code =
      'Function\u00a0F()\r\n\r\n\u00a0 F = “a” & _\r\n\r\n (5 – 2) & "“b”" ‘ it’s a note\u200b\r\nEnd Function';
    expect(shown(call(code))).toBe("String a3“b”");
  });

  it("follows nested #If, even between two headers of one function", () => {
    const code = `#Const Level = 2 | #If Mac Then | Function F(a) | #ElseIf VBA7 And Level > 1 Then | Function F() | #Else
      nonsense ( | #End If | #If 0 Then | #If 1 Then | F = 1 | #End If | #Else | F = 2 | #End If | End Function`;
    expect(shown(call(lines(code)))).toBe("Integer 2");
  });

  it("reports each mistake at its line, and runs the procedures that have none", () => {
    const project = projectOf(`Option Explicit | Sub A() | x = (1 | End Sub | Sub B() | If 1 Then | End Sub
      Function C() | C = total | Function F() | F = 1 | End Function | stray text | Sub D() | GoTo away | End Sub
      Function E() | E = total | End Function`);
    expect(project.problems().map(({ line, message }) => `${line} ${message}`)).toEqual([
      "3 Expected ), but found the end of the line.",
      "6 This If has no End If.",
      "8 This Function has no End Function.",
      "13 Only declarations and comments may stand outside a procedure.",
      "15 The label away is not defined.",
      "18 The variable total is not defined.",
    ]);
    expect(shown(project.call(project.find("module1.f"), []))).toBe("Integer 1");
  });

  it("does not take a constant whose declaration is broken for an empty variable", () => {
    expect(run("F = Tax * 2", "Const Tax = 0.2 +")).toBe(
      "Tax is declared in line 4 of Module1, which has an error.",
    );
    expect(run("F = A", "Const A = B, B = A")).toBe("A is defined in terms of itself.");
  });
});

describe("what a procedure reaches", () => {
  const host = hostWith({
    Application: (self) => self,
    "Range(Cell)": () => 0,
    "Sheets(Name)": (self) => self,
  });
  const project = projectOf(
    `Function Pure(ByVal x As Double, Optional n = 2) As Double() | End Function
    Function Reads() | Application.Volatile | With Sheets("Rates") | Reads = .Range("B2") + Range("Tax") + Rnd | End With | End Function
    Function Uses() | Dim b As New Box | Uses = b.Size | End Function
    Function Saves() | Dim b As New Box | b.Save | End Function`,
    host,
    classModule(
      "Box",
      lines('Function Size() | Size = Unit | End Function | Sub Save() | Kill "a" | End Sub'),
    ),
    standard("Public Const Unit = 1", "Units"),
    standard("Sub Unused()\nEnd Sub", "Spare"),
  );

  it("has its signature", () => {
    expect(project.find("pure")).toMatchObject({
      signature: "Pure(ByVal x As Double, Optional n = 2) As Double()",
      parameters: [{ type: "Double" }, { type: "Variant", optional: true }],
      forCells: true,
    });
  });

  it("has the ranges that it names, and whether it is volatile", () => {
    expect(project.find("Reads").reach()).toMatchObject({
      volatile: true,
      unrepeatable: true,
      ranges: [{ sheet: { name: "Rates" }, reference: "B2" }, { reference: "Tax" }],
    });
  });

  it("has only the modules and methods that it can get to", () => {
    const { modules, obstacle } = project.find("Uses").reach();
    expect([modules, obstacle]).toEqual([["Module1", "Box", "Units"], undefined]);
    expect(project.find("Saves").reach().obstacle).toMatchObject({ module: "Box", line: 5, certain: false });
  });
});

describe("a call", () => {
  it("says where an error was raised", () => {
    const { error } = call(
      lines(
        "Function F() | F = G(0) | End Function | Function G(x) | G = 1 _ | + 2 | G = 1 / x | End Function",
      ),
    );
    expect(error).toMatchObject({
      description: "Division by zero",
      place: { module: "Module1", procedure: "G", line: 7 },
    });
  });

  it("says where an error was raised in a run of typed arithmetic, and resumes after it", () => {
    const body =
      "Dim i As Long, n As Integer, sum As Long | For i = 1 To 3 | n = i * 16000 | sum = sum + n | Next | F = sum";
    expect(call(lines(`Function F() | ${body} | End Function`)).error).toMatchObject({
      number: 6,
      place: { line: 4 },
    });
    expect(run(`On Error Resume Next | ${body}`)).toBe("80000");
  });

  it("names the argument that does not fit", () => {
    const code = "Function F(rate As Double, Optional n As Long = 3)\nF = n\nEnd Function";
    expect(call(code, ["x"]).error.description).toBe("Type mismatch: the argument for rate As Double");
    expect([[1, MISSING], [], [1, 2, 3]].map((args) => shown(call(code, args)))).toEqual([
      "Long 3",
      "!449",
      "!450",
    ]);
  });

  it("logs MsgBox and Debug.Print", () => {
    const { value, log } = call(
      lines('Function F() | Debug.Print "n"; 1, Null | F = MsgBox("Hello") = vbOK | End Function'),
    );
    expect([value, ...log.map(({ text }) => text)]).toEqual([true, "n 1 \tNull", "Hello"]);
  });

  it.each([
    ['Shell "calc"', "Shell works on other programs"],
    ['Open "a" For Input As #1', "Open works on files"],
    ['x = CreateObject("WScript" & Chr(46) & "Shell")', 'CreateObject("WScript.Shell") is not available'],
    ["Set x = New FileSystemObject", "New FileSystemObject is not available"],
    ["Sleep 1", "Sleep is declared in the DLL kernel32"],
  ])("refuses %s, whatever On Error says", (statement, sentence) => {
    const declare = 'Declare PtrSafe Sub Sleep Lib "kernel32" (ByVal ms As Long)';
    expect(run(`On Error Resume Next | ${statement}`, declare)).toContain(sentence);
  });

  it.each([
    ["Do | Loop", 18],
    ["Dim i As Long | For i = 1 To 2 Step 0 | Next", 18],
    ["a: GoTo a", 18],
    ["On Error GoTo h | Error 5 | h: Resume", 18],
    ['Set r = New RegExp | r.Pattern = "(a+)+$" | r.Test String(50, "a") & "b"', 18],
    ['x = InStrRev(String(200000, "a"), String(50000, "a") & "b")', 18],
    ["F = F()", 28],
    ["ReDim a(100000, 100000)", 7],
    ["Set c = New Collection | Do | c.Add Space(9000) | Loop", 7],
    ['s = "ab" | Do | s = s & s | Loop', 7],
  ])("stops %s, whatever On Error says", (body, number) => {
    const { error } = call(lines(`Function F() | On Error Resume Next | ${body} | End Function`), [], {
      steps: 1e5,
      bytes: 2 ** 21,
    });
    expect(error).toMatchObject({ kind: "limit", number });
  });

  it("stops at the time limit", () => {
    const { error } = call(lines("Function F() | Do | Loop | End Function"), [], { milliseconds: 10 });
    expect(error.description).toBe("Stopped at the time limit of 0.01 s");
  });

  it("counts the memory that is held, not all that was ever used", () => {
    const code = lines(
      "Function F() | For i = 1 To 200 | ReDim a(9999) As Double | Next | F = i | End Function",
    );
    expect(shown(call(code, [], { bytes: 2 ** 20 }))).toBe("Integer 201");
  });
});

describe("an abandoned call", () => {
  const CODE = `Type Pair | n As Long | End Type
    Dim list() As Double, names(), pair As Pair, seen As New Dictionary, queue As New Collection, box As New Box
    Function Change(times) | Static calls | On Error Resume Next
      For i = 1 To times | calls = calls + 1 | ReDim Preserve list(calls), names(calls)
        list(0) = list(0) + Rnd | names(0) = names(0) & "x" | Bump pair.n | box.n = box.n + 1
        seen(calls) = i | seen(1) = calls | If calls Mod 7 = 0 Then seen.Remove calls - 1
        queue.Add calls, "k" & calls | If calls Mod 3 = 0 Then queue.Remove 1
      Next | Cell
      Change = Join(Array(calls, UBound(list), list(0), UBound(names), names(0), pair.n, box.n, Join(seen.Items), queue.Count, queue(1)))
    End Function | Sub Bump(n) | n = n + 1 | End Sub`;

  function start() {
    const cell = { fetched: true };
    const host = hostWith({
      Cell: () => {
        if (!cell.fetched) throw cell;
      },
    });
    const project = projectOf(CODE, host, classModule("Box", "Public n"));
    return {
      cell,
      project,
      change: (times, options) => project.call(project.find("Change"), [times], options).value,
    };
  }

  it.each([1, 300])("leaves no trace of %i rounds of changes", (times) => {
    const [plain, interrupted] = [start(), start()];
    for (let round = 0; round < 3; round++) {
      interrupted.cell.fetched = false;
      expect(() => interrupted.change(times)).toThrow();
      interrupted.cell.fetched = true;
      interrupted.change(times, { discard: true });
      expect(interrupted.change(5)).toBe(plain.change(5));
    }
    expect(plain.change(0)).toMatch(/^15 15 /);
    plain.project.reset();
    expect(plain.change(5)).toBe(start().change(5));
  });
});
