// Whatever the text, a call ends in a value or a VBA error. FUZZ_RUNS=100000 makes a long run of it.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { libraryFor } from "../../../src/vba/library/functions";
import { Session } from "../../../src/vba/library/session";
import { compileProject } from "../../../src/vba/project";
import { VbaArray } from "../../../src/vba/values/array";
import { VbaError } from "../../../src/vba/values/errors";
import { Boxed, TypedNumber } from "../../../src/vba/values/value";
import { classModule, run, standard } from "./run";

const RUNS = { seed: 13, numRuns: Number(process.env.FUZZ_RUNS ?? 400) };
const LIMITS = { steps: 5000, bytes: 2 ** 22, depth: 30 };
const JAVASCRIPT_NAMES = [
  "constructor",
  "[__proto__]",
  "prototype",
  "toString",
  "valueOf",
  "hasOwnProperty",
  "slots",
];

const BOX = classModule(
  "Box",
  `Public Item, Count As Long
  Property Get Pattern(Optional i): Pattern = i: End Property
  Property Let Pattern(Optional i, v): Item = v: End Property
  Sub Add(a, Optional b As Long): a = b: End Sub`,
);

const programOf = (body) => `Type Pair: n As Long: v As Variant: End Type
  Dim m, ml As Long, ma() As Double
  Function G(a, Optional b As Double = 1, Optional ByVal c As String): a = b: G = Array(a, c): End Function
  Function H(n As Long, ParamArray rest()) As Long: n = n + 1: H = UBound(rest): End Function
  Function Deep(n, x): Deep = x: If n > 0 Then Deep = x & -Deep(n - 1, x) + Deep(0, n)
  End Function
  Function F()
  Dim i As Integer, l As Long, d As Double, g1 As Single, y As Byte, c As Currency, t As Date, b As Boolean, q As LongLong
  Dim s As String, z As String * 2, a(2) As Long, a2(1, 1), da() As String, p As Pair, ps(1) As Pair, o As Object, v, w
  Dim k As New Collection, e As New Dictionary, r As New RegExp, x As New Box
  ${body}
  here: If IsEmpty(F) Then F = Array(i, l, d, g1, y, c, t, b, q, s, z, a, a2, da, v, w, m, ml, ma, p.n)
  End Function`;

function isValue(value) {
  if (value instanceof VbaArray) return value.values().every(isValue);
  if (value instanceof TypedNumber) return Number.isFinite(value.value);
  if (typeof value === "number") return Number.isFinite(value);
  return (
    value === null || value instanceof Boxed || ["undefined", "string", "boolean"].includes(typeof value)
  );
}

/** Returns whether it compiled. */
function survives(code) {
  const project = compileProject([standard(code), BOX]);
  const problems = project.problems();
  for (const procedure of project.procedures.filter(({ forCells }) => forCells)) {
    procedure.reach();
    const outcome = project.call(procedure, [], LIMITS);
    expect(outcome.ok ? isValue(outcome.value) : outcome.error instanceof VbaError).toBe(true);
    // Any RangeError of JavaScript's is taken for a full stack, and would show here as another depth.
    if (outcome.error?.kind === "limit" && outcome.error.number === 28) {
      expect(outcome.error.description).toBe(`Out of stack space: stopped ${LIMITS.depth} calls deep`);
    }
  }
  expect(problems.some(({ message }) => message.includes("too complex to compile"))).toBe(false);
  return problems.length === 0;
}

const pick = (text) => fc.constantFrom(...text.split(" "));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((all) => all.join(""));

const LITERALS = `0 1 2 -1 3 255 32767 2147483647 -2147483648# 1E308 1E-320 0.5 2.5! 7@ 9223372036854775807^ CDec(7) "" "a" "12" "1e999"
  "1/2/2020" "yyyy" "m" "0.0%;(0E+0)" "@&" "(a*)*\\1[" #1/1/100# #12/31/9999# True Empty Null Nothing CVErr(2042) Array() Array(1,-2)`;
const literal = fc.constantFrom(...LITERALS.split(/\s+/));
const variable = pick("i l d g1 y c t b q s z v v w w m ml a(1) a2(1,0) p.n p.v ps(1).n F");
const container = pick("a a2 da ma v w k e r x o p Err");
const member = fc.constantFrom(
  ..."Item Count Add Remove Exists Keys Key Pattern Test Execute Replace Raise Number".split(" "),
  ...JAVASCRIPT_NAMES,
);
const operator = pick("+ - * / \\ Mod ^ & = <> < >= And Or Xor Eqv Imp Like Is");
const builtins = [...libraryFor(new Session()).values()].filter(
  ({ refused, name }) => !refused && !/^(Now|Time|Randomize|Debug)/.test(name),
);

const builtinCall = (argument) =>
  fc
    .tuple(fc.constantFrom(...builtins), fc.array(argument, { minLength: 6, maxLength: 6 }), fc.nat(6))
    .map(([builtin, args, extra]) => {
      const required = builtin.parameters.findLastIndex(({ optional }) => !optional) + 1;
      const count = Math.min(required + extra, builtin.variadic ? 6 : builtin.parameters.length);
      return `${builtin.name}(${args.slice(0, count)})`;
    });

const { block } = fc.letrec((tie) => {
  const [value, body] = [tie("value"), tie("block")];
  const args = fc.array(value, { minLength: 1, maxLength: 2 }).map(String);
  const access = fc.oneof(
    joined(pick("a a2 da ma v w k e x"), "(", args, ")"),
    joined(pick("k e r x o v Err"), ".", member, fc.oneof(fc.constant(""), joined("(", args, ")"))),
  );
  return {
    value: fc.oneof(
      { maxDepth: 2, depthIdentifier: "value" },
      fc.oneof(literal, literal, variable, variable, container),
      joined("(", value, " ", operator, " ", value, ")"),
      joined(pick("- Not"), " ", value),
      builtinCall(fc.oneof(literal, variable, container)),
      joined(pick("G(v, G((w), H(l, Deep(3,"), value, ")"),
      access,
    ),
    statement: fc.oneof(
      { maxDepth: 2, depthIdentifier: "statement" },
      {
        weight: 6,
        arbitrary: joined(fc.oneof(variable, variable, pick("v w da ma p"), access), " = ", value),
      },
      joined("Set ", pick("v w o m x"), " = ", container),
      joined("Call ", pick("k e r x v"), ".", member, "(", args, ")"),
      joined("ReDim ", fc.constantFrom("", "Preserve "), pick("da ma v"), "(", args, ")"),
      joined("Mid(", pick("s v z"), ", ", value, ") = ", value),
      fc.constantFrom(
        "Erase a, v",
        "GoSub here",
        "Resume Next",
        "On Error GoTo here",
        "Return",
        "Call F()",
        "Debug.Print v; a",
      ),
      joined("If ", value, " Then\n", body, "\nElse\n", body, "\nEnd If"),
      joined(
        "For ",
        pick("i d v y c t g1 m"),
        " = ",
        value,
        " To ",
        value,
        " Step ",
        value,
        "\n",
        body,
        "\nNext",
      ),
      joined("For Each ", pick("v w o"), " In ", value, "\n", body, "\nNext"),
      joined("Do While ", value, "\n", body, "\nLoop"),
      joined("Select Case ", value, "\nCase ", value, " To ", value, "\n", body, "\nEnd Select"),
      joined("With ", pick("k e x v o"), "\n.", member, " = ", value, "\nEnd With"),
    ),
    block: fc
      .array(tie("statement"), { minLength: 1, maxLength: 4 })
      .map((statements) => statements.join("\n")),
  };
});

describe("fuzzing", () => {
  it("runs random programs", () => {
    let compiled = 0;
    const property = fc.property(
      block,
      (body) => void (compiled += Number(survives(programOf(`On Error Resume Next\n${body}`)))),
    );
    fc.assert(property, RUNS);
    expect(compiled).toBeGreaterThan(RUNS.numRuns / 2);
  });

  it("calls each of VBA's functions with anything", () => {
    const calls = fc.array(builtinCall(literal), { minLength: 10, maxLength: 10 });
    const program = (all) =>
      `Function F()\nOn Error Resume Next\nDim a(9)\n${all.map((each, at) => `a(${at}) = ${each}`).join("\n")}\nF = a\nEnd Function`;
    fc.assert(
      fc.property(calls, (all) => void survives(program(all))),
      RUNS,
    );
  });

  it("parses damaged programs", () => {
    const WORDS = `" ' _ : ( ) , . ! # & [ ] = “ \\ #If #Else End Function Sub Property Type Enum Const Dim As New Next Then Case Me 1e &H`;
    const insertion = fc.oneof(
      pick(WORDS),
      pick(WORDS).map((word) => ` ${word} `),
      fc.constant("\n"),
      fc.string({ unit: "binary", maxLength: 3 }),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), insertion), { minLength: 1, maxLength: 4 });
    const damage = (code, [at, length, text]) =>
      code.slice(0, at % code.length) + text + code.slice((at % code.length) + length);
    fc.assert(
      fc.property(block, edits, (body, all) => void survives(all.reduce(damage, programOf(body)))),
      RUNS,
    );
  });

  it.each(["(", "-", "Not ", "1 + ", "a.", "a(", "If 1 Then ", "With a\n", "[", '"" & _\n'])(
    "takes %j 5,000 times over",
    (part) => {
      for (const start of ["", "F = "])
        expect(survives(`Function F()\n${start}${part.repeat(5000)}1\nEnd Function`)).toBe(false);
    },
  );

  it.each(JAVASCRIPT_NAMES)("finds nothing under the name %s", (name) => {
    for (const object of ["Err", "New Collection", "New Dictionary", "New RegExp", "New Box"]) {
      expect(run(`Set o = ${object} | F = o.${name}`, "", BOX)).toBe("!438");
      expect(run(`Set o = ${object} | F = CallByName(o, "${name}", VbGet)`, "", BOX)).toBe("!438");
    }
    expect(
      run(`Dim ${name} | ${name} = 2 | Set d = New Dictionary | F = ${name} & d.Exists("${name}")`),
    ).toBe("2False");
    expect(run(`F = VBA.${name}`)).toMatch(/is not available here/);
    expect(run(`F = CreateObject("${name}")`)).toMatch(/is not available/);
  });
});
