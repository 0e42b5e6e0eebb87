import fc from "fast-check";
import { expect, test } from "vitest";
import { digitsOf } from "../../../src/functions/algorithms/digits";
import { isBareNumber, mayNeedSeparator, readNumbers } from "../../../src/functions/algorithms/numberReader";

const SEEDED = { seed: 1, numRuns: 2000 };

test.each<[string, (number | string)[]]>([
  ["add .5 cup", [0.5]],
  ["No.5, then...6", [5, 6]],
  ["It costs 5.", [5]],
  ["2.5E-3 m and 1e+3", [0.0025, 1000]],
  ["3 eggs", [3]],
  ["7.15% or 12\u202f%", [0.0715, 0.12]],
  ["0,125", [0.125]],
  ["1234,567", [1234.567]],
  ["1,234,567", [1234567]],
  ["1.234.567", [1234567]],
  ["₹12,34,567.50", [1234567.5]],
  ["CHF 1’234.50", [1234.5]],
  ["about 1\u202f234\u202f567 people", [1234567]],
  ["about 1 234,5 km", [1234.5]],
  ["1 234 567", [1234567]],
  ["-1 234 €", [-1234]],
  ["room 12 345", [12, 345]],
  ["1,2,3", [1, 2, 3]],
  ["1.5,2.5", [1.5, 2.5]],
  ["24.12.2027", [24, 12, 2027]],
  ["2027-12-24", [2027, 12, 24]],
  ["red,5", [5]],
  ["from \u22123 to -$4", [-3, -4]],
  ["$-4", [-4]],
  ["-R$ 4,50", [-4.5]],
  ["\u2013 9", [-9]],
  ["3 - 4", [3, 4]],
  ["B-52", [52]],
  ["3- or 4-", [3, -4]],
  ["12,50 €-", [-12.5]],
  ["($75)", [-75]],
  ["(-75)", [-75]],
  ["$(1,250.00)", [-1250]],
  ["US$ ( 1,250.00 )", [-1250]],
  ["(1.250,00) EUR", [-1250]],
  ["(1 250,50) kr", [-1250.5]],
  ["(12.5)%", [-0.125]],
  ["(12.5%)", [-0.125]],
  ["tax (75)", [75]],
  ["QTY (75)", [75]],
  ["Flat (12) on the left", [12]],
  ["Order 7E1234", [7, 1234]],
  ["7E-1234", [7, 1234]],
  ["PO 123456E7", [123456, 7]],
  ["123E4, 1234.5E2 and 0E5", [1230000, 123450, 0]],
  ["ref 4000123412341234567", ["4000123412341234567"]],
  ["(1,234,567,890,123,456.50)", ["-1234567890123456.50"]],
  ["999999999999999 or 000000000000000012", [999999999999999, 12]],
  ["0.1234567890123456", [0.1234567890123456]],
  ["(1) or (2)", [1, 2]],
  ["-0", [0]],
  ["－１２．５％", [-0.125]],
  ["١٬٢٣٤٫٥", [1234.5]],
  ["\u200e-\u200e5", [-5]],
  ["x² and ½", []],
])("reads %j", (text, numbers) => {
  expect(readNumbers(text, { preferred: "." })).toEqual(numbers);
});

test("leaves to the preferred mark only what the shape cannot decide", () => {
  const text = "1,234 or 1.234 or 1.5 or 1,5";
  expect(readNumbers(text, { preferred: "." })).toEqual([1234, 1.234, 1.5, 1.5]);
  expect(readNumbers(text, { preferred: "," })).toEqual([1.234, 1234, 1.5, 1.5]);
  expect(readNumbers(text, { only: "," })).toEqual([1.234, 1234, 1, 5, 1.5]);
});

test("reads back an amount as Intl writes it in many countries", () => {
  const locale = fc.constantFrom(
    "en-US",
    "de-DE",
    "de-CH",
    "fr-FR",
    "sv-SE",
    "en-IN",
    "pt-BR",
    "ar-EG",
    "bn-BD",
    "fa-IR",
  );
  fc.assert(
    fc.property(
      locale,
      fc.integer({ min: -1e13, max: 1e13 }),
      fc.constantFrom(".", ","),
      (tag, cents, preferred) => {
        const written = (cents / 100).toLocaleString(tag, { minimumFractionDigits: 2 });
        expect(readNumbers(`Total: ${written} due`, { preferred })).toEqual([cents / 100]);
      },
    ),
    SEEDED,
  );
});

test("reads back every double as JavaScript writes it", () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(readNumbers(String(value), { preferred: "." }).map(Number)).toEqual([value + 0]);
    }),
    SEEDED,
  );
});

test("needs Excel's separator only where it says so, and never reads NaN", () => {
  const text = fc.string({
    unit: fc.constantFrom("1", "23", "456", "0", ",", ",", ".", ".", " ", "'", "-", "e", "%", "(", ")"),
  });
  fc.assert(
    fc.property(text, (written) => {
      const numbers = readNumbers(written, { preferred: "." });
      expect(numbers).not.toContain(NaN);
      if (!mayNeedSeparator(written)) expect(readNumbers(written, { preferred: "," })).toEqual(numbers);
    }),
    { ...SEEDED, numRuns: 20_000 },
  );
});

test("tells a bare number from a text with a number in it", () => {
  expect(["\u00a012", "($1,200.50)", "1e3", "５"].filter(isBareNumber)).toHaveLength(4);
  expect(["12 kg", "A1", "", "-"].filter(isBareNumber)).toEqual([]);
});

test("knows the value of the digits of every script", () => {
  for (const numberingSystem of Intl.supportedValuesOf("numberingSystem").filter(
    (name) => name !== "hanidec",
  )) {
    const written = new Intl.NumberFormat("en", { numberingSystem }).format(9_876_543_210);
    expect(digitsOf(written), numberingSystem).toBe("9876543210");
  }
});
