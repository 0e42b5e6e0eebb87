const DIGIT = /\p{Nd}/u;
const FOREIGN_DIGITS = /(?![0-9])\p{Nd}/gu;

/** Unicode encodes each script's digits in order from 0, and some of these runs adjoin. */
function digitValue(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let start = code;
  while (DIGIT.test(String.fromCodePoint(start - 1))) start -= 1;
  return String((code - start) % 10);
}

export function toAsciiDigits(text: string): string {
  return text.replace(FOREIGN_DIGITS, digitValue);
}

/** The decimal digits of a text, of any script, as 0 to 9. */
export function digitsOf(text: string): string {
  return toAsciiDigits(text.replace(/\P{Nd}+/gu, ""));
}

/** Whether a number in Excel, which keeps 15 digits, would lose some of these. */
export function isTooLongForExcel(digits: string): boolean {
  return digits.replace(/^0+/, "").length > 15;
}
