import type { Cell, Grid } from "../../excel/cell";
import { digitsOf, isTooLongForExcel } from "../algorithms/digits";
import { compileLike } from "../algorithms/like";
import { readNumbers, type MarkRule } from "../algorithms/numberReader";
import { nth, split, toUpperCase, withoutVowels } from "../algorithms/strings";
import { withBlanks } from "../arguments/blanks";
import { isMissing, localDecimalMark, mapText, toFlag, toInteger, toText } from "../arguments/coerce";
import { invalidValue, notAvailable, quote } from "../errors";
import { mapCells } from "../results";

function digitsResult(digits: string, asText: boolean): string | number {
  return asText || isTooLongForExcel(digits) ? digits : Number(digits);
}

async function toMarkRule(decimalMark: Cell, cells: Grid): Promise<MarkRule> {
  if (isMissing(decimalMark)) return { preferred: await localDecimalMark(cells) };
  const mark = toText(decimalMark).trim();
  if (mark === "." || mark === ",") return { only: mark };
  throw invalidValue(`decimalMark must be "." or ",", but it is ${quote(mark)}.`);
}

function numbersOf(cell: Cell, rule: MarkRule): (number | string)[] {
  const numbers = typeof cell === "number" ? [cell] : readNumbers(toText(cell), rule);
  if (numbers.length === 0) throw notAvailable("text holds no number.");
  return numbers;
}

/**
 * Joins all the digits of a text into one number; 0 if there are none.
 * @customfunction
 * @requiresParameterAddresses
 * @param text The text, or a range of texts.
 * @param [asText] TRUE returns the digits as text, with their leading zeros.
 * @example =UDF.GETNUMERIC("a1b2")
 * @result 12
 * @note Digits of any script count. Signs and decimal marks are dropped; EXTRACTNUMBER keeps them.
 * @note More than 15 significant digits come back as text, because a number would lose some.
 */
export async function getNumeric(
  text: any[][],
  asText: any,
  call: CustomFunctions.Invocation,
): Promise<any[][]> {
  [text] = await withBlanks(call, text);
  const keepText = toFlag(asText, "asText");
  return mapText(text, (value) => digitsResult(digitsOf(value), keepText));
}

/**
 * Joins the first three digits of a text into one number; 0 if there are none.
 * @customfunction
 * @requiresParameterAddresses
 * @param text The text, or a range of texts.
 * @param [asText] TRUE returns the digits as text, with their leading zeros.
 * @example =UDF.GETNUMERICFIRSTTHREE("Gate 4, seat 217")
 * @result 421
 */
export async function getNumericFirstThree(
  text: any[][],
  asText: any,
  call: CustomFunctions.Invocation,
): Promise<any[][]> {
  [text] = await withBlanks(call, text);
  const keepText = toFlag(asText, "asText");
  return mapText(text, (value) => digitsResult(digitsOf(value).slice(0, 3), keepText));
}

/**
 * Returns a number from a text as a person reads it, with its sign, decimals and percent; #N/A if there is
 * none.
 * @customfunction
 * @requiresParameterAddresses
 * @param text The text, or a range of texts.
 * @param [n] Which number: 1 (the default) is the first, -1 the last. 0 spills all the numbers of one text
 *   across.
 * @param [decimalMark] "." or ",". By default the number's shape decides, and then Excel's own setting.
 * @example =UDF.EXTRACTNUMBER("Refund of -1.234,50 € on 3 May")
 * @result -1234.5
 * @note Digits may be grouped by comma, point, apostrophe or non-breaking space, also the Indian way. A plain
 *   space groups only in a number that has decimals or fills the cell.
 * @note A dash is a sign when it stands right before the number or its currency symbol and follows no letter
 *   or digit, when it opens the cell, or when it ends the cell after the last number. Brackets around a
 *   cell's only number negate it when nothing but a currency symbol or code, or %, stands outside them.
 * @note An E is no exponent after more than three digits with no decimal mark, or where the number would
 *   overflow. More than 15 significant whole digits come back as text, because a number would lose some.
 */
export async function extractNumber(
  text: any[][],
  n: any,
  decimalMark: any,
  call: CustomFunctions.Invocation,
): Promise<any[][]> {
  [text, n, decimalMark] = await withBlanks(call, text, n, decimalMark);
  const position = await toInteger(n, "n", 1);
  const rule = await toMarkRule(decimalMark, text);
  if (position === 0) {
    const [only, ...more] = text.flat();
    if (more.length > 0) throw invalidValue("n can be 0 only for a single text, not for a range.");
    return [numbersOf(only, rule)];
  }
  const tooFew = notAvailable(`text holds fewer than ${Math.abs(position)} numbers.`);
  return mapCells(text, (cell) => nth(numbersOf(cell, rule), position) ?? tooFew);
}

/**
 * Returns a text without its digits.
 * @customfunction
 * @requiresParameterAddresses
 * @param text The text, or a range of texts.
 * @param [upper] TRUE returns capitals.
 * @example =UDF.GETTEXT("ab12cd", TRUE)
 * @result "ABCD"
 */
export async function getText(text: any[][], upper: any, call: CustomFunctions.Invocation): Promise<any[][]> {
  [text] = await withBlanks(call, text);
  const setCase = toFlag(upper, "upper") ? toUpperCase : String;
  return mapText(text, (value) => setCase(value.replace(/\p{Nd}+/gu, "")));
}

/**
 * Returns the text before the first delimiter, or all of it when there is none.
 * @customfunction
 * @requiresParameterAddresses
 * @param text The text, or a range of texts.
 * @param delimiter The text to stop at. Case matters.
 * @example =UDF.GETDATABEFOREDELIMITER("Okafor, Ada", ",")
 * @result "Okafor"
 */
export async function getDataBeforeDelimiter(
  text: any[][],
  delimiter: any,
  call: CustomFunctions.Invocation,
): Promise<any[][]> {
  [text, delimiter] = await withBlanks(call, text, delimiter);
  const stop = toText(delimiter);
  return mapText(text, (value) => (value.includes(stop) ? value.slice(0, value.indexOf(stop)) : value));
}

/**
 * Splits a text at a separator and returns one piece; "" if there are fewer.
 * @customfunction
 * @requiresParameterAddresses
 * @param text The text, or a range of texts.
 * @param n Which piece: 1 is the first, -1 the last.
 * @param separator The text between the pieces. Case matters.
 * @example =UDF.EXTRACTELEMENT("north-0042-blue", 2, "-")
 * @result "0042"
 * @note A space as separator stands for any run of spaces, non-breaking ones too, and ignores those at the
 *   ends.
 */
export async function extractElement(
  text: any[][],
  n: any,
  separator: any,
  call: CustomFunctions.Invocation,
): Promise<any[][]> {
  [text, n, separator] = await withBlanks(call, text, n, separator);
  const position = await toInteger(n, "n");
  if (position === 0) throw invalidValue("n cannot be 0: the first piece is 1 and the last is -1.");
  const between = toText(separator);
  return mapText(text, (value) => nth(split(value, between), position) ?? "");
}

/**
 * Tells whether a whole text matches a pattern, as VBA's Like operator does.
 * @customfunction
 * @requiresParameterAddresses
 * @param text The text, or a range of texts.
 * @param pattern ? is any character, * any run, # a digit, [a-f] one in a list, [!a-f] one not in it.
 * @param [ignoreCase] TRUE treats capitals and small letters alike.
 * @example =UDF.ISLIKE("INV-2041", "[A-Z]*-####")
 * @result TRUE
 * @note To match ?, *, # or [ itself, put it in brackets: [#]. A pattern may have up to 1,024 characters.
 * @note As in VBA, an unclosed list or a backward range such as [z-a] is #VALUE! only once matching reaches
 *   it.
 */
export async function isLike(
  text: any[][],
  pattern: any,
  ignoreCase: any,
  call: CustomFunctions.Invocation,
): Promise<any[][]> {
  [text, pattern] = await withBlanks(call, text, pattern);
  return mapText(text, compileLike(toText(pattern), toFlag(ignoreCase, "ignoreCase")));
}

/**
 * Returns a text without A, E, I, O and U, in either case and with any accent.
 * @customfunction
 * @requiresParameterAddresses
 * @param text The text, or a range of texts. A number or a boolean is #VALUE!.
 * @example =UDF.REMOVEVOWELS("Crème brûlée")
 * @result "Crm brl"
 */
export async function removeVowels(text: any[][], call: CustomFunctions.Invocation): Promise<any[][]> {
  [text] = await withBlanks(call, text);
  return mapCells(text, (cell) => {
    if (cell === null || typeof cell === "string") return withoutVowels(cell ?? "");
    throw invalidValue(`text must be text, but it is the ${typeof cell} ${cell}.`);
  });
}
