import type { Call } from "./formula/outline";

const NAMESPACE = "UDF";

export interface Counterpart {
  /** Such as "UDF.GETTEXT", "UPPER" or "UDF.VBA". */
  name: string;
  /** The first argument of UDF.VBA. */
  ownName?: string;
  builtIn?: boolean;
  /** It draws random numbers or reads the clock. */
  random?: boolean;
  /** It asks Excel which cell is calling. */
  needsCaller?: boolean;
  /** In VBA it measures the range that calls it. A spill has no such range. */
  measuresCaller?: boolean;
  /** It needs only the address of its reference, and takes that as text too. */
  takesAddress?: boolean;
}

export interface Convertible {
  name: string;
  becomes: Counterpart;
  /** The modules that must be stored for it. */
  modules?: string[];
  /** What to know before converting it. */
  caveat?: string;
  /** It is converted only if the user ticks it. */
  isOptional?: boolean;
}

export interface Unconvertible {
  name: string;
  becomes?: undefined;
  reason: string;
  module?: string;
  line?: number;
}

export type VbaFunction = Convertible | Unconvertible;

/** It gives the same object for every call of one function. */
export type FunctionFinder = (call: Call) => VbaFunction | undefined;

/** Each entry is a function's own name, followed by any others that it goes by in VBA. */
function ours(traits: Omit<Counterpart, "name">, ...entries: string[]): Convertible[] {
  return entries.flatMap((entry) => {
    const names = entry.split(" ");
    const becomes = { ...traits, name: `${NAMESPACE}.${names[0]?.toUpperCase()}` };
    return names.map((name) => ({ name, becomes }));
  });
}

// prettier-ignore
export const CONVERTIBLE: Convertible[] = [
  ...ours({},
    "GetNumeric Numbers", "GetNumericFirstThree", "ExtractNumber", "GetText", "GetDataBeforeDelimiter",
    "ExtractElement ExtractElement2", "IsLike", "RemoveVowels RemoveVowels3", "MonthNames Months",
    "StatFunction", "CountBetween", "AddEven", "SumArray", "AddArguments SimpleSum", "MinSum minSumItNow",
    "Commission", "Commission2", "AppName", "LastSaved LastSaved2", "LastPrinted", "CurrDate"),
  ...ours({ needsCaller: true, takesAddress: true },
    "MaxAllSheets", "StatAllSheets", "LastInColumn", "LastInRow", "CountVisible", "SheetName", "IsBold",
    "IsItalic", "AllBold", "FillColor", "CountByColor", "SumByColor", "WorkbookName", "SheetOffset"),
  ...ours({ needsCaller: true }, "SheetNames", "User User2", "SayIt"),
  ...ours({ random: true, needsCaller: true, measuresCaller: true }, "RandomIntegers"),
  ...ours({ random: true }, "RangeRandomize", "StaticRand"),
  { name: "ConvertToUpperCase", becomes: { name: "UPPER", builtIn: true } },
  { name: "StringLength", becomes: { name: "LEN", builtIn: true } },
];

const example = (advice: string): string => `It is known as a teaching example. ${advice}`;

export const UNCONVERTIBLE: Unconvertible[] = Object.entries({
  ThreeNumbers: example("Write SEQUENCE(1, 3)."),
  DoubleCell: example("Multiply the cell by 2."),
  WorkbookNameinUpper: example("Write UPPER(UDF.WORKBOOKNAME())."),
  Draw: example("Write INDEX(UDF.RANGERANDOMIZE(range), 1, 1)."),
  ZapSpaces: example('Write SUBSTITUTE(text, " ", ""), or TRIM(text).'),
  Example: example("Write what it does as a formula or a LAMBDA."),
  F1: example("To Excel it is a cell. Unless that holds a LAMBDA, write the calculation out, such as A1^10."),
  WindowsDir: "An add-in cannot see the Windows folder. Keep the path in a cell.",
  GetKeyState: "An add-in cannot see the keyboard. Use a cell as the switch.",
}).map(([name, reason]) => ({ name, reason }));

const BY_NAME = new Map([...CONVERTIBLE, ...UNCONVERTIBLE].map((entry) => [entry.name.toUpperCase(), entry]));

/** Ours, and the prefix of a function in an XLL. */
const ADD_INS = [NAMESPACE, "_XLL"];

/** The names that VBA gives a new module, in several languages, and the prefix of an unknown function. */
const DEFAULT_MODULE = /^((VBAPROJECT\.)?(M[OÓ]DU[LŁ][EO]?|МОДУЛЬ)\d+|_XLUDF)$/;

/**
 * The name of a call without its module, in capitals. Undefined when what stands before the dot may be another
 * add-in's namespace. The two look alike, but only a module follows the name of a file.
 */
export function bareName({ name, qualifier }: Call): string | undefined {
  const dot = name.lastIndexOf(".");
  const module = name.slice(0, Math.max(dot, 0));
  const isVba =
    dot < 0 || DEFAULT_MODULE.test(module) || (qualifier !== undefined && !ADD_INS.includes(module));
  return isVba ? name.slice(dot + 1) : undefined;
}

export function catalogEntry(name: string): VbaFunction | undefined {
  return BY_NAME.get(name.toUpperCase());
}

export const findInCatalog: FunctionFinder = (call) => catalogEntry(bareName(call) ?? "");
