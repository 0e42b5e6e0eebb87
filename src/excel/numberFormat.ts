/** A cell with this format stores what is entered as text. */
export const TEXT_FORMAT = "@";

/** Quoted and escaped text, spacing, and what stands in brackets: colours, conditions and currencies. */
const LITERALS = /"[^"]*"|[\\_*].|\[[^\]]*\]/g;

/** The smallest difference that a format of fixed decimals shows. Undefined for any other format. */
export function displayedStep(numberFormat: string): number | undefined {
  const [section = ""] = numberFormat.replace(LITERALS, "").split(";");
  if (!/[0#?]/.test(section) || /[a-z/]/i.test(section)) return undefined;
  const decimals = /\.([0#?]*)/.exec(section)?.[1]?.length ?? 0;
  const thousands = /[0#?](,+)[^0#?]*$/.exec(section)?.[1]?.length ?? 0;
  const percents = section.split("%").length - 1;
  return Number(`1e${3 * thousands - decimals - 2 * percents}`);
}

/** Whether a date format shows hours or seconds, elapsed ones such as [h] included. */
export function showsTime(numberFormat: string): boolean {
  return /\[[hms]+\]/i.test(numberFormat) || /[hs]/i.test(numberFormat.replace(LITERALS, ""));
}
