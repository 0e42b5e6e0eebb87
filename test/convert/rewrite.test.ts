import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { convertFormula } from "../../src/convert/formula/rewrite";
import { scopesOf } from "../../src/convert/formula/scope";
import { isRespelling, tokenize, withSemicolons } from "../../src/convert/formula/tokenize";
import { CONVERTIBLE, UNCONVERTIBLE } from "../../src/convert/vbaFunctions";
import { builtAddIn } from "../support/builtAddIn";

describe("converting a formula", () => {
  test.each([
    ["=gettext(B2)&GETTEXT( B3 )", "=UDF.GETTEXT(B2)&UDF.GETTEXT( B3 )"],
    ["=-@Numbers(RemoveVowels3(B2))%", "=-@UDF.GETNUMERIC(UDF.REMOVEVOWELS(B2))%"],
    ["=StringLength(User2(TRUE))\n+LastSaved2()", "=LEN(UDF.USER(TRUE))\n+UDF.LASTSAVED()"],
    ["=INDEX(Months(),ROW())", "=INDEX(UDF.MONTHNAMES(),ROW())"],
    ["=minSumItNow(A1:A3,B1:B3)", "=UDF.MINSUM(A1:A3,B1:B3)"],
    ["=PERSONAL.XLSB!GetText(B2)", "=UDF.GETTEXT(B2)"],
    ["=[1]!_xll.GetText(B2)&GetText(B2)", "=[1]!_xll.GetText(B2)&UDF.GETTEXT(B2)"],
    ["=@'C:\\Ann''s (old)\\Tools.xlam'!GetText(B2)", "=@UDF.GETTEXT(B2)"],
    ["=C:\\Tools\\Text.xla!GetText(B2)", "=UDF.GETTEXT(B2)"],
    ["='https://example.test/a b/[Tools.xlsm]'!GetText(B2)", "=UDF.GETTEXT(B2)"],
    ["=1+[1]!GetText([2]Jan!B2)", "=1+UDF.GETTEXT([2]Jan!B2)"],
    ["=Bücher.xlsm!modText.GetText(B2)", "=UDF.GETTEXT(B2)"],
    ["=Module1.GetText(B2)&_xludf.GetText(B3)", "=UDF.GETTEXT(B2)&UDF.GETTEXT(B3)"],
    ["=SUM(Jan!A1:Tools.xlam!SheetOffset(1))", "=SUM(Jan!A1:UDF.SHEETOFFSET(1))"],
    ['="say ""hi"" \'"&GetText(B2)', '="say ""hi"" \'"&UDF.GETTEXT(B2)'],
    ["='5\" pipe'!A1&GetText(B2)", "='5\" pipe'!A1&UDF.GETTEXT(B2)"],
    ["=T[5\" '[a'' ]&GetText([@Code])", "=T[5\" '[a'' ]&UDF.GETTEXT([@Code])"],
    ["=IFERROR(#N/A,#DIV/0!)/SumArray(A1#)", "=IFERROR(#N/A,#DIV/0!)/UDF.SUMARRAY(A1#)"],
    ["=LET(numbers,Numbers(B2),numbers+1)", "=LET(numbers,UDF.GETNUMERIC(B2),numbers+1)"],
    ["=LET(User,LAMBDA(1),User())&User()", "=LET(User,LAMBDA(1),User())&UDF.USER()"],
    ["=LET(a,User,b,{1,2},User())", "=LET(a,User,b,{1,2},UDF.USER())"],
    ["=LET(User,1,Tools.xlam!User())", "=LET(User,1,UDF.USER())"],
    ["=LAMBDA(IsLike,IsLike(1))(IsLike(A1,B1))", "=LAMBDA(IsLike,IsLike(1))(UDF.ISLIKE(A1,B1))"],
    ["=ZapSpaces(GetText(B2))", "=ZapSpaces(UDF.GETTEXT(B2))"],
  ])("%s becomes %s", (formula, expected) => {
    expect(convertFormula(formula)).toBe(expected);
  });

  test.each([
    "GetText(B2)",
    "=GetText",
    "=Numbers (A1:A9)",
    "=GetText2(B2)&éGetText(B2)&_GetText(B2)",
    "=CONTOSO.GETTEXT(B2)&_xll.GetText(B2)&GetText.More(B2)",
    "=_xldudf_UDF_GETTEXT(B2)&Book.xlsx!UDF.GETTEXT(B2)",
    "=SUM(Months!A1:A3,'Months(2)'!A1)",
    "=Sales[GetText(x)]&Sales[[#This Row],[User(s)]]",
    '=COUNTA({"GetText(1)","}";1,2})',
    "=LET(a,{1,2},GetText,LAMBDA(x,x),GetText(a))",
    "=_xlfn.LET(_xlpm.GetText,_xlfn.LAMBDA(1),GetText())",
    "=LAMBDA(x,[Months],Months(x))",
    "=Tools.xlam!Draw(A1:A9)&WindowsDir()&F1(2)",
    "=constructor(1)",
    '="GetText(B2)',
  ])("%s is left alone", (formula) => {
    expect(convertFormula(formula)).toBe(formula);
  });

  test("leaves a name to the workbook wherever that name can be seen", () => {
    const [jan, feb] = ["Jan", "Feb"].map((name) => ({ id: name, name, isProtected: false }));
    const names = [
      { name: "gettext", formula: "=LAMBDA(x,x)" },
      { name: "User", formula: "=LAMBDA(1)", sheet: jan },
      { name: "Months", formula: "=#NAME?" },
    ];
    const scopeOf = scopesOf({ fileName: "Own.xlsx", readOnly: false, sheets: [jan, feb], names });
    const own = "=GetText(1)&Own.xlsx!GetText(1)&Jan!User()";
    expect(convertFormula(`${own}&User()`, scopeOf("Jan"))).toBe(`${own}&User()`);
    expect(convertFormula(`${own}&User()&Other.xlam!GetText(1)&Months()`, scopeOf("Feb"))).toBe(
      `${own}&UDF.USER()&UDF.GETTEXT(1)&UDF.MONTHNAMES()`,
    );
  });

  test("a respelling may differ in case, spaces and @, but not inside a string", () => {
    expect(isRespelling('=udf.user( "a" )', '=@UDF.USER("a")')).toBe(true);
    expect(isRespelling('=UDF.USER("a")', '=UDF.USER("A")')).toBe(false);
  });
});

describe("for any formula", () => {
  const settings = { seed: 6, numRuns: 500 };
  const fragments = [..."\"'[]{}(),!:@#. =\\😀", "GetText(", "LET(", "Months", "A1", "#REF!"];
  const noise = fc.array(fc.constantFrom(...fragments), { maxLength: 25 }).map((parts) => parts.join(""));

  /** Pairs of an expression and its conversion, built side by side. */
  const unchanged = (text: string) => [text, text];
  const { expression } = fc.letrec<{ expression: string[] }>((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      noise.map((text) => unchanged(`"${text.replaceAll('"', '""')}"`)),
      noise.map((text) => unchanged(`'x${text.replaceAll("'", "''")}'!B2`)),
      noise.map((text) => unchanged(`Sales[[#All],[${text.replace(/['[\]#]/g, "'$&")}]]`)),
      fc
        .tuple(tie("expression"), fc.constantFrom("&", " + ", "<>"), tie("expression"))
        .map(([left, operator, right]) => left.map((side, index) => side + operator + right[index])),
      fc
        .tuple(fc.constantFrom("SUM", "OTHER.GETTEXT", ""), tie("expression"))
        .map(([name, inner]) => inner.map((side) => `${name}(${side})`)),
      fc
        .tuple(
          fc.constantFrom("", "[1]!", "'a (b).xlam'!", "Module2."),
          fc.constantFrom(...CONVERTIBLE),
          tie("expression"),
        )
        .map(([prefix, vba, [before, after]]) => [
          `${prefix}${vba.name}(${before})`,
          `${vba.becomes.name}(${after})`,
        ]),
    ),
  }));

  test("the tokens add up to the text", () => {
    const addsUp = (text: string) => {
      const tokens = tokenize(text);
      expect(tokens.map((token) => token.text).join("")).toBe(text);
      expect(tokens.every((token) => text.startsWith(token.text, token.start))).toBe(true);
    };
    fc.assert(fc.property(fc.oneof(noise, fc.string({ unit: "binary" })), addsUp), settings);
  });

  test("exactly the calls are converted", () => {
    fc.assert(
      fc.property(expression, ([before, after]) => convertFormula(`=${before}`) === `=${after}`),
      settings,
    );
  });

  test("converting twice changes nothing more, even in nonsense", () => {
    const isStable = (text: string) => convertFormula(convertFormula(text)) === convertFormula(text);
    fc.assert(
      fc.property(noise, (text) => isStable(`=${text}`)),
      settings,
    );
  });
});

describe("the table of VBA functions", () => {
  test.each(CONVERTIBLE.filter(({ becomes }) => !becomes.builtIn))(
    "$name agrees with the add-in",
    ({ becomes }) => {
      const { namespace, metadata } = builtAddIn;
      const definition = metadata.functions.find(({ name }) => `${namespace}.${name}` === becomes.name);
      expect(definition).toBeDefined();
      expect(Boolean(definition.options?.requiresAddress)).toBe(Boolean(becomes.needsCaller));
    },
  );

  test("the porting guide covers every name that changes or has no counterpart", () => {
    const guide = readFileSync(new URL("../../docs/moving-from-vba.md", import.meta.url), "utf8");
    const renamed = CONVERTIBLE.filter(({ name, becomes }) => becomes.name !== `UDF.${name.toUpperCase()}`);
    const names = [...renamed, ...UNCONVERTIBLE].map(({ name }) => name);
    expect(names.filter((name) => !guide.includes(`\`${name}`))).toEqual([]);
  });
});

test("only the commas between arguments and areas become semicolons", () => {
  expect(withSemicolons(`=F((A1,'a,b'!A2),"x,y",{1,2},T[[a],[b]])`)).toBe(
    `=F((A1;'a,b'!A2);"x,y";{1,2};T[[a],[b]])`,
  );
});
