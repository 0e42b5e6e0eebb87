import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compilePattern } from "../../../src/vba/library/regExp/pattern";
import { matchesIn } from "../../../src/vba/library/regExp/matcher";
import { classModule, rows, run, standard } from "./run";

const HELPERS = `
  Type Point | x As Double | tags(1) As String | more() As Long | End Type
  Type Entry | flag As Byte | amount As Double | code As String * 5 | counts(1) As Long | End Type
  Enum Size | Small = 2 | Medium | Large = Small * 5 | End Enum
  Private counter As Long
  Sub Bump(n) | n = n + 1 | End Sub
  Sub Twice(a As Long, b As Long) | a = a * 2 | b = b + a | End Sub
  Sub Grow(list() As Long) | ReDim Preserve list(UBound(list) + 1) | End Sub
  Function Bumped(n As Double) As Double | n = n + 1 | Bumped = n | End Function
  Function Sum3(a As Double) As Double | Sum3 = a + Bumped(a) + a | End Function
  Function Fails() | Err.Raise 513, "Inner", "no" | End Function
  Function Handled() | On Error GoTo h | Error 6 | h: | End Function
  Function Rest(ParamArray items()) | Rest = UBound(items) & IsMissing(items(0)) | End Function
  Sub Fill(ParamArray items()) | For i = 0 To 2 | items(i) = 2.5 | Next | End Sub
  Function Depth(n) | If n > 0 Then Depth = Depth(n - 1) + 1 | End Function
  Sub CountDown(ByVal n As Long, sum) | If n > 0 Then CountDown n - 1, sum: sum = sum + n | End Sub
  Function Trail(n) | counter = counter + 1 | If n > 0 Then Trail = counter & (Trail(n - 1)) & -counter | End Function
  Function Down(n As Long) As Double | Down = 1 / n + Down(n - 1) | End Function
  Property Get Total() | Total = counter | End Property
  Property Let Total(n) | counter = n * 2 | End Property`;

const table = (text, ...modules) =>
  it.each(rows(text))("%s", (body, expected) => expect(run(body, HELPERS, ...modules)).toBe(expected));

describe("variables and arguments", () => {
  table(`
    Dim n As Integer | n = 32767 | Bump n => !6
    Dim n As Long | n = 1 | Twice n, n | F = n => 4
    Dim a(1) As Byte, p As Point | Bump a(1) | Bump p.x | Bump counter | F = a(1) & p.x & counter => 111
    Dim x As Double | x = 1 | F = x + Bumped(x) => 3
    F = Sum3(1) => 5
    Dim n As Integer | Twice n, 1 => ByRef argument type mismatch: a As Long is given a variable As Integer.
    F = Rest(, 2) => 1True
    Dim n As Long | Fill n, v, (w) | F = n & v & w => 22.5
    Total = 4 | F = Total => 8
    F = Medium & Size.Large => 310
    Dim s As String * 3 | s = "abcd" | F = s | s = "a" | F = F & s & "." => abca  .
    s = "....." | RSet s = "ab" | F = "[" & s & "]" => [   ab]
    s = Null | s = s & Null | F = IsNull(s) | s = s & 1 & "x" | F = F & s => True1x
    F = Depth(4900) => 4900
    F = Depth(5000) => Out of stack space: stopped 5,000 calls deep
    CountDown 3000, sum | F = sum => 4501500
    F = Trail(3) => 123-4-4-4
    On Error Resume Next | F = Down(3000) | F = Err.Number & Depth(2) => 112
  `);
});

describe("arrays and records", () => {
  table(`
    Dim a() As Long | ReDim a(1) | For Each x In a | ReDim Preserve a(5) | Next => !10
    v = Array(1, 2) | For Each x In v | v = 0 | Next => !10
    v = Array(1, 2) | On Error Resume Next | For Each x In v | Erase v | Next | F = Err.Number & UBound(v) => 101
    v = Array(1, 2) | For Each x In v | v(1) = 7 | F = F & x | Next | ReDim v(4) | F = F & UBound(v) => 174
    v = Array(1, 2) | For Each x In v | GoTo out | Next | out: | v = 3 | F = v => 3
    Dim a(1) As Long | a(1) = 4 | For Each x In a | Erase a | Next | F = a(1) => 0
    Dim r As Entry | F = Len(r) & " " & LenB(r) => 22 40
    Dim d(2) As Double | d(0) = -500 | d(1) = 300 | d(2) = 360 | F = Round(IRR(d), 10) => 0.2
    Dim d(2) As Double | d(0) = -500 | d(1) = 300 | d(2) = 360 | F = IRR(d, -1) => !5
    Dim d(2) As Double | d(0) = -1000 | d(1) = 100 | d(2) = 200 | F = IRR(d) => !5
    Dim d(2) As Double | d(0) = -1000 | d(1) = 100 | d(2) = 200 | F = Round(IRR(d, -0.4), 10) => -0.5
    Dim a As Point, b As Point | a.tags(1) = "a" | b = a | b.tags(1) = "b" | F = a.tags(1) & b.tags(1) => ab
    Dim p(2) As Point | With p(1) | ReDim .more(3) | .more(3) = 7 | End With | Grow p(1).more | F = p(1).more(3) & UBound(p(1).more) => 74
    Dim a(2) As Long | Grow a => !10
    v = Array(Array(1, 2)) | w = v | v(0)(1) = 9 | F = v(0)(1) & w(0)(1) => 92
    Dim a(1, 1, -1 To 0) | a(1, 0, -1) = 5 | For Each x In a | F = F & "." & x | Next => ..5......
    Dim a(1, 1) As Long | F = a(1) => !9
    Dim a() As Long | F = UBound(a) => !9
    Dim a() As Double | For i = 1 To 500 | ReDim Preserve a(1 To i) | a(i) = a(i) + i | Next | F = a(1) + a(500) => 501
    Dim a(1) As Long, b() | a(1) = 3 | ReDim b(1) | Erase a, b | F = a(1) | F = b(0) => !9
    Dim a() As String | a = Array("x") => !13
    Dim v | ReDim v(1) As Integer | v(0) = 2.5 | F = TypeName(v) & v(0) => Integer()2
    Dim b() As Byte | b = "Aé" | F = b(0) & " " & b(2) & " " & UBound(b) => 65 233 3
    v = Array(1, 2, 3) | i = 1 | F = v(i + 1) & v(i - 1) | i = 0.6 | F = F & v(i + 1) => 313
  `);
});

describe("control", () => {
  table(`
    GoTo inside | For counter = 5 To 9 | inside: | F = F & counter | Next | F = F & counter => 01
    Dim x As Double | GoTo inside | For x = 5 To 9 | inside: | F = F & x | If Len(F) = 3 Then Exit For | Next => 000
    For i = 1 To 2 | For j = 1 To 2 | F = F & i & j | Next j, i => 11122122
    Dim i As Integer | For i = 32766 To 32767 | Next => !6
    Dim i As Long | For i = 1 To 3.5 Step 1.5 | F = F & i | Next | F = F & i => 135
    For x = 1 To 2& | F = TypeName(x) | Next | For x = 1! To 1 | F = F & TypeName(x) | Next => LongDouble
    For x = 1 To 0 Step -0.5 | F = F & x & ";" | Next => 1;0.5;0;
    Do | n = n + 1 | While n < 3 | n = n + 1 | If n = 3 Then Exit Do | Wend | Loop Until n > 9 | F = n => 3
    GoSub a | GoSub a | Exit Function | a: F = F & "x" | Return => xx
    On 2 GoTo a, b | a: F = "a" | b: F = F & "b" => b
    GoTo inside | If False Then | inside: F = 1 | Else | F = 2 | End If => 1
    If True Then If False Then F = 1 Else F = 2 Else F = 3 => 2
    Select Case "b" | Case "a", "c" To "z": F = 1 | Case Is > "a": F = 2 | End Select => 2
    Return => !3
  `);
});

describe("errors", () => {
  table(`
    On Error Resume Next | If 1 / 0 Then | F = "then" | End If => then
    On Error Resume Next | For Each x In 5 | F = F & "once" | Next | F = F & Err => once92
    On Error GoTo h | F = Fails | h: F = Err.Source & Err.Description & Err.Number => Innerno513
    On Error GoTo h | Error 5 | h: On Error GoTo again | Error 6 | again: F = 1 => !6
    On Error GoTo h | Error 5 | h: On Error GoTo -1 | On Error GoTo again | Error 6 | again: F = Err => 6
    Handled | F = Err.Number => 0
    On Error GoTo h | 10 x = 1 | 20 x = x / 0 | h: F = Erl => 20
    On Error Resume Next | Set c = New Collection | c.Push | F = Err.Description => Object doesn't support this property or method
    Resume => !20
  `);
});

describe("classes", () => {
  const shape = classModule("Shape", "Function Area() As Double\nEnd Function");
  const square = classModule(
    "Square",
    `Implements Shape
    Public Side As Double, Tag
    Public Event Resized(by)
    Private Sub Class_Initialize(): Side = 2: End Sub
    Private Function Shape_Area() As Double: Shape_Area = Side ^ 2: End Function
    Function Calls(): Static n: n = n + 1: Calls = n: End Function
    Sub Measure(result As Double): result = Me.Side: End Sub
    Sub Resize(by): RaiseEvent Resized(by): Side = Side * by: End Sub`,
  );
  const shelf = classModule(
    "Shelf",
    `VERSION 1.0 CLASS
    BEGIN
      MultiUse = -1
    END
    Attribute VB_PredeclaredId = True
    Private items As New Collection
    Public WithEvents Watched As Square
    Property Get Item(key)
    Attribute Item.VB_UserMemId = 0
      Item = items(key)
    End Property
    Property Let Item(key, value): items.Add value, key: End Property
    Function NewEnum() As IUnknown: Set NewEnum = items.[_NewEnum]: End Function
    Private Sub Watched_Resized(by): by = by + 1: End Sub`,
  );
  table(
    `
    Dim s As Shape | Set s = New Square | F = s.Area & TypeName(s) & (TypeOf s Is Shape) => 4SquareTrue
    Dim s As Shelf | Set s = New Square => !13
    Dim s As Square | F = s.Side => !91
    Dim s As New Square | s.Side = 5 | Set s = Nothing | F = s.Side => 2
    Dim s(1) As New Square | s(0).Calls | F = s(0).Calls & s(1).Calls => 21
    Dim s As New Square, d As Double | s.Measure result:=d | F = d => 2
    Set s = New Square | F = s.Class_Initialize => !438
    Set s = New Square | CallByName s, "Side", VbLet, 3 | F = CallByName(s, "side", VbGet) => 3
    Shelf("a") = 1 | Shelf!b = 2 | For Each x In Shelf | F = F & x | Next | F = F & Shelf("B") => 122
    Dim s As New Square, w As New Shelf | Set w.Watched = s | s.Resize 2 | Set w.Watched = Nothing | s.Resize 2 | F = s.Side => 12
  `,
    shape,
    square,
    shelf,
  );
});

describe("modules", () => {
  const rates = standard(
    "Public Const Tax = Base * 2\nPublic Shared1\nPrivate Const Base = 4\nSub Same(): End Sub",
    "Rates",
  );
  const other = standard(
    "Sub Same(): End Sub\nDefInt A-C\nFunction Kinds(): Kinds = TypeName(b) & TypeName(d): End Function",
    "Other",
  );
  table(
    `
    Rates.Shared1 = Tax | F = Shared1 & Base => 8
    Same => The name Same is ambiguous: both Rates and Other have it.
    Other.Same | F = Kinds => IntegerEmpty
    For i = 1 To 2 | If i = 2 Then F = later.Count | Set later = New Collection | Next => 0
  `,
    rates,
    other,
  );
});

describe("Collection, Dictionary and RegExp", () => {
  table(`
    Set c = New Collection | c.Add 1, "a" | c.Add 2, , "A" | c.Add 3, After:=1 | F = c(1) & c(2) & c(3) => 231
    Set c = New Collection | c.Add 1, "a" | c.Add 2, "A" => !457
    Set c = New Collection | c.Add 1 | F = c(2) => !9
    Set c = New Collection | c.Add 1 | F = c("x") => !5
    Set c = New Collection | c.Add 1, 5 => !13
    Set c = New Collection | For i = 1 To 3 | c.Add i, "k" & i | Next | For Each x In c | c.Remove "k" & x | F = F & x | Next => 123
    Dim d As New Scripting.Dictionary | d("a") = Array(1) | d("a")(0) = 5 | F = d("a")(0) => 1
    Set d = New Dictionary | Set d("in") = New Dictionary | d("in")("x") = 5 | F = d("in")("x") & d.Keys(0) => 5in
    Set r = New RegExp | r.Pattern = "(a)|(b)" | F = IsEmpty(r.Execute("b")(0).SubMatches(0)) => True
    Set r = New RegExp | r.Pattern = "^(\\w)" | r.Global = True | r.MultiLine = True | F = Replace(r.Replace("ab" & vbLf & "c", "$1$$$2"), vbLf, "/") => a$$2b/c$$2
    Set r = New RegExp | r.Pattern = "(?<=a)b" | F = r.Test("ab") => !5017
    Set r = New RegExp | r.Pattern = "(a" | F = r.Test("ab") => !5020
  `);

  it("finds the matches that JavaScript's own expressions find", () => {
    const { pattern } = fc.letrec((tie) => ({
      atom: fc.oneof(
        { maxDepth: 3, depthIdentifier: "pattern" },
        fc.constantFrom("a", "b", ".", "[^a]", "\\d", "\\s"),
        fc.tuple(fc.constantFrom("(", "(?:"), tie("pattern")).map(([open, inner]) => `${open}${inner})`),
      ),
      term: fc.oneof(
        fc
          .tuple(tie("atom"), fc.constantFrom("", "", "*", "+", "?", "*?", "+?", "{2}", "{1,2}", "{0,2}?"))
          .map((parts) => parts.join("")),
        fc.constantFrom("^a", "b$", "\\b.", "(?=a).", "(?!b)."),
      ),
      pattern: fc
        .tuple(tie("term"), fc.constantFrom("", "|"), fc.constantFrom("a", "b", "1"))
        .map((parts) => parts.join("")),
    }));
    const text = fc.string({ unit: fc.constantFrom(..."aab1 A"), maxLength: 8 });
    // A group that can match nothing and is repeated a counted number of times is where the dialects differ.
    const comparable = pattern.filter((source) => !/[*?}]\|[^()]*\)[?{]/.test(source));
    const property = fc.property(comparable, text, fc.boolean(), (source, subject, ignoreCase) => {
      const ours = [...matchesIn(compilePattern(source, ignoreCase, false), subject)].map((marks) =>
        marks.slice(0, 2),
      );
      const native = [...subject.matchAll(new RegExp(source, ignoreCase ? "gi" : "g"))];
      expect(ours).toEqual(native.map(({ index, 0: found }) => [index, index + found.length]));
    });
    fc.assert(property, { seed: 13, numRuns: 1000 });
  });
});
