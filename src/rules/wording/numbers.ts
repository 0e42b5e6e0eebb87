const DIGITS = 8;

/** A number for a sentence, with Excel's decimal mark and no grouping that could be taken for one. */
export function formatNumber(value: number, decimalSeparator: string, digits = DIGITS): string {
  const wholeDigits = Math.abs(value) < 1e15 ? Math.abs(Math.trunc(value)).toString().length : 0;
  const rounded = Number(value.toPrecision(Math.max(digits, wholeDigits)));
  return String(rounded).replace(".", decimalSeparator).replace("e", "E");
}

/** Short enough for the margin of a narrow pane. */
export function formatBriefly(value: number, decimalSeparator: string): string {
  const size = Math.abs(value);
  const text =
    size !== 0 && (size >= 1e12 || size < 1e-4)
      ? Number(value.toPrecision(3)).toExponential().replace("e+", "e").toUpperCase()
      : value.toLocaleString("en-US", {
          notation: size >= 1e4 ? "compact" : "standard",
          maximumSignificantDigits: 5,
          useGrouping: false,
        });
  return text.replace(".", decimalSeparator);
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en-US")} ${noun}${amount === 1 ? "" : "s"}`;
}
