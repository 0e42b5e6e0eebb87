import { addLocale, format, getFormatInfo, isValidFormat } from "numfmt";
import { formatBriefly, formatNumber } from "./numbers";
import { finerDates, finerNumbers, finerTimes, firstSection, ISO_DATE } from "./patterns";

export const DAYS_FROM_1900_TO_1904 = 1462;

const DAY_SECONDS = 86_400;
const LAST_DAY = 2_958_465;

/** The significant digits of plain numbers, which take over where a cell's format can go no finer. */
const PLAIN_DIGITS = [8, 9, 10, 11, 12, 13, 14, 15, 16, 17];

/** In a list, numbers that agree this far differ by rounding alone. */
const LIST_DIGITS = 12;
const LONGEST_TICK = 11;

const DECIMAL_COMMA = "comma";
addLocale({ decimal: ",", group: "." }, DECIMAL_COMMA);

export interface Conventions {
  decimalSeparator: string;
  /** Undefined while no cell tells. */
  dateSystem?: 1900 | 1904;
}

type Kind = "plain" | "number" | "percent" | "date" | "time";

function kindOf(pattern: string): Kind {
  const type = isValidFormat(pattern) ? getFormatInfo(pattern).type : "error";
  if (type === "date" || type === "datetime") return "date";
  if (type === "percent" || type === "time") return type;
  return ["general", "text", "error"].includes(type) ? "plain" : "number";
}

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

function hasAllDigits(value: number, text: string): boolean {
  const digits = value
    .toExponential(14)
    .replace(/e.*|\D/g, "")
    .replace(/0+$/, "");
  return text.replace(/\D/g, "").includes(digits);
}

/** Shows numbers as a cell would, but with more digits where its format would mislead. */
export class CellFormat {
  readonly kind: Kind;
  #finer: string[] | undefined;

  constructor(
    private readonly pattern: string,
    private readonly conventions: Conventions,
  ) {
    this.kind = kindOf(pattern);
  }

  /** A number that is not 0 never looks like it, nor like any of `others`. */
  show(value: number, ...others: number[]): string {
    const rivals = others.filter((other) => Number.isFinite(other) && other !== value);
    return this.coarsest(value, (text, level) => {
      const looksZero = value !== 0 && !this.isCalendar && !/[1-9]/.test(text);
      return !looksZero && rivals.every((other) => this.at(other, level) !== text);
    });
  }

  /** With every digit that it has, as for a goal that was typed. */
  exactly(value: number): string {
    if (!this.isCalendar) return this.coarsest(value, (text) => hasAllDigits(value, text));
    const seconds = Math.round(value * DAY_SECONDS);
    const unit = [DAY_SECONDS, 60, 1].find((each) => seconds % each === 0) ?? 1;
    if (unit === DAY_SECONDS) return this.show(value);
    // A format that shows this unit tells the moment from its neighbours on both sides.
    return this.show(value, value - unit / DAY_SECONDS, value + unit / DAY_SECONDS);
  }

  /** Each with the digits that tell it from its neighbours, and from the goal. */
  list(values: number[], goal = NaN): string[] {
    const near = (value: number): number => rounded(value, LIST_DIGITS);
    const sorted = [...new Set(values.map(near))].sort((a, b) => a - b);
    const texts = new Map(
      sorted.map((value, at) => {
        const apart = this.show(value, sorted[at - 1] ?? NaN, sorted[at + 1] ?? NaN, near(goal));
        // A round number needs no padding: its neighbours show how they differ.
        const whole = this.isCalendar ? apart : this.exactly(value);
        return [value, whole.length < apart.length ? whole : apart];
      }),
    );
    return values.map((value) => texts.get(near(value)) ?? "");
  }

  /** Labels for an axis: all in one format, and short. */
  ticks(values: number[]): string[] {
    const distinct = (texts: string[]): boolean => new Set(texts).size === texts.length;
    const { isCalendar } = this;
    for (let level = 0; level < this.patterns.length; level += 1) {
      const texts = values.map((value) => this.at(value, level));
      const exact = values.every((value, at) => isCalendar || hasAllDigits(value, texts[at] ?? ""));
      const short = texts.every((text) => text.length <= (isCalendar ? 2 : 1) * LONGEST_TICK);
      if (distinct(texts) && exact && short) return texts;
    }
    const { decimalSeparator } = this.conventions;
    const [scale, sign] = this.kind === "percent" ? [100, "%"] : [1, ""];
    const brief = values.map((value) => formatBriefly(value * scale, decimalSeparator) + sign);
    return distinct(brief) ? brief : this.list(values);
  }

  /** Text for a form's field, which reads back as exactly this number. */
  asTyped(value: number | undefined): string {
    if (value === undefined) return "";
    const { decimalSeparator, dateSystem } = this.conventions;
    const local = (number: number): string => String(number).replace(".", decimalSeparator);
    const days = this.kind === "date" ? Math.floor(value) : 0;
    const seconds = Math.round((value - days) * DAY_SECONDS);
    const clock = seconds % 60 === 0 ? ":mm" : ":mm:ss";
    const isWholeSeconds = days + seconds / DAY_SECONDS === value && this.holds(value);
    // Up to day 60, Excel's calendar has a day that no other has.
    if (this.kind === "date" && isWholeSeconds && dateSystem && value > 60)
      return this.formatted(ISO_DATE + (seconds ? ` hh${clock}` : ""), value);
    if (this.kind === "time" && isWholeSeconds) return this.formatted(`[h]${clock}`, value);
    const percent = rounded(value * 100, 15);
    return this.kind === "percent" && value !== 0 && Number(`${percent}e-2`) === value
      ? `${local(percent)}%`
      : local(value);
  }

  /** For a step, a tolerance or a gap. Two dates lie a number of days apart. */
  ofDifferences(): CellFormat {
    if (!this.isCalendar) return this;
    return new CellFormat(this.kind === "date" ? "General" : "[h]:mm", this.conventions);
  }

  private get patterns(): string[] {
    const { kind, pattern } = this;
    if (kind === "plain") return [];
    if (this.isCalendar) return (this.#finer ??= (kind === "date" ? finerDates : finerTimes)(pattern));
    return (this.#finer ??= getFormatInfo(pattern).type === "fraction" ? [pattern] : finerNumbers(pattern));
  }

  private get isCalendar(): boolean {
    return this.kind === "date" || this.kind === "time";
  }

  private coarsest(value: number, suffices: (text: string, level: number) => boolean): string {
    const finest = this.patterns.length + PLAIN_DIGITS.length - 1;
    for (let level = 0; ; level += 1) {
      const text = this.at(value, level);
      if (level === finest || suffices(text, level)) return text;
    }
  }

  /** Whether the format can show a number of this size at all. */
  private holds(value: number): boolean {
    const size = Math.abs(value);
    if (this.kind === "date") return value >= 0 && value < LAST_DAY - DAYS_FROM_1900_TO_1904;
    if (this.kind === "time") return size < LAST_DAY;
    return /E[+-]/i.test(this.pattern) || size === 0 || (size >= 1e-9 && size < 1e13);
  }

  /** Level 0 is the cell's own format. */
  private at(value: number, level: number): string {
    const pattern = this.patterns[level];
    const text = pattern !== undefined && this.holds(value) ? this.formatted(pattern, value) : "";
    const digits = PLAIN_DIGITS[Math.max(0, level - this.patterns.length)];
    return text || formatNumber(value, this.conventions.decimalSeparator, digits);
  }

  /** Empty where the format shows no number. */
  private formatted(pattern: string, value: number): string {
    const { decimalSeparator, dateSystem } = this.conventions;
    const options = { throws: false, locale: decimalSeparator === "," ? DECIMAL_COMMA : "" };
    const apply = (each: string, number: number): string =>
      format(each, number, options).replace(/\s+/g, " ").trim();
    if (this.kind === "date")
      return apply(pattern, value + (dateSystem === 1904 ? DAYS_FROM_1900_TO_1904 : 0));
    if (this.kind === "time") return (value < 0 ? "-" : "") + apply(pattern, Math.abs(value));
    // Accounting formats show 0 as a dash, and some formats mark a negative number by colour alone.
    const text = apply(pattern, value);
    const isTelling = /\d/.test(text) && (value >= 0 || /[-−(]/.test(text));
    const shown = isTelling ? text : apply(firstSection(pattern), value);
    return /\d/.test(shown) ? shown : "";
  }
}
