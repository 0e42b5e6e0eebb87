// A formula that a file does not mark as an array works on single values. Excel shows where, with "@".
import { ALL_IMPLEMENTED_FUNCTIONS, FUNCTION_LIST } from "@univerjs/engine-formula";
import { isOneCell, parseReference } from "../workbook/cells";
import { endOfOperand, other, type Token } from "../workbook/formulas/tokens";
import type { DefinedName } from "../workbook/names";

const setOf = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

/** Whatever stands inside these is calculated as an array, with no Ctrl+Shift+Enter. */
const ARRAY_FUNCTIONS = setOf(`
  AGGREGATE CORREL COVAR COVARIANCE.P COVARIANCE.S FORECAST FREQUENCY GROWTH INDEX INTERCEPT IRR LARGE LINEST
  LOGEST LOOKUP MDETERM MINVERSE MMULT MODE PEARSON RSQ SLOPE SMALL STEYX SUMPRODUCT SUMX2MY2 SUMX2PY2 SUMXMY2
  TREND XIRR XNPV @ FILTER LAMBDA LET SORT SORTBY UNIQUE XLOOKUP XMATCH`);

/** Every argument of these is one value. */
const SCALAR_FUNCTIONS = setOf(`
  ABS ACOS ASIN ATAN ATAN2 CEILING CHAR CONCATENATE COS COSH DATE DAY DEGREES EXACT EXP FIND FLOOR FV HOUR INT
  ISBLANK ISERR ISERROR ISNA ISNUMBER ISTEXT LEFT LEN LN LOG LOG10 LOWER MID MINUTE MOD MONTH NORMDIST NORMSDIST
  NORMSINV NOT PMT POWER PV RADIANS RIGHT ROUND ROUNDDOWN ROUNDUP SEARCH SIGN SIN SINH SQRT SUBSTITUTE TAN TANH
  TEXT TRIM TRUNC UPPER VALUE WEEKDAY YEAR`);

/** The first argument of these is one value. */
const SCALAR_FIRST = setOf("CHOOSE HLOOKUP IF IFERROR MATCH VLOOKUP");
/** These give one of their later arguments as it is. */
const CHOOSERS = setOf("CHOOSE IF IFERROR");

const BUILT_IN = new Set([
  ...ALL_IMPLEMENTED_FUNCTIONS.map(([, name]) => String(name)),
  ...FUNCTION_LIST.map(({ functionName }) => functionName),
  ...ARRAY_FUNCTIONS,
]);

/** An open bracket. */
interface Level {
  call: string | undefined;
  isFirstArgument: boolean;
}

const isOperator = (token?: Token): boolean => token?.kind === "other" && /^[-+*/^&=<>%]$/.test(token.text);

function neighbour(tokens: Token[], index: number, step: 1 | -1): Token | undefined {
  return tokens[index + step]?.text.trim() === "" ? tokens[index + 2 * step] : tokens[index + step];
}

function wantsOneValue(levels: Level[]): boolean {
  const passesOn = ({ call, isFirstArgument }: Level): boolean =>
    !!call && CHOOSERS.has(call) && !isFirstArgument;
  const level = levels.findLast((each) => each.call !== undefined && !passesOn(each));
  if (!level?.call) return true;
  return SCALAR_FUNCTIONS.has(level.call) || (level.isFirstArgument && SCALAR_FIRST.has(level.call));
}

export class Intersections {
  /** In upper case: whether each name can stand for several values. */
  private readonly names = new Map<string, boolean>();

  constructor(names: DefinedName[]) {
    for (const { name, formula } of names) {
      const range = parseReference(formula.slice(1))?.range;
      const isSeveral = range ? !isOneCell(range) : /[:{]|OFFSET\(/i.test(formula);
      this.names.set(name.toUpperCase(), isSeveral || !!this.names.get(name.toUpperCase()));
    }
  }

  /** Puts "@" before each range, and each call of a VBA function, of which the formula takes one value. */
  mark(tokens: Token[]): Token[] {
    const levels: Level[] = [];
    return tokens.flatMap((token, index) => {
      const previous = tokens[index - 1];
      if (token.text === "(") {
        levels.push({
          call: previous?.kind === "call" || previous?.text === "@" ? previous.text.toUpperCase() : undefined,
          isFirstArgument: true,
        });
      } else if (token.text === ")") levels.pop();
      else if (token.text === ",") Object.assign(levels.at(-1) ?? {}, { isFirstArgument: false });
      if (!this.canBeSeveral(token) || levels.some(({ call = "" }) => ARRAY_FUNCTIONS.has(call)))
        return [token];
      const sides = [neighbour(tokens, index, -1), neighbour(tokens, endOfOperand(tokens, index), 1)];
      if (sides.some((side) => side?.text === ":" || side?.text === "@")) return [token];
      return sides.some(isOperator) || wantsOneValue(levels) ? [other("@"), token] : [token];
    });
  }

  private canBeSeveral({ kind, text, brackets }: Token): boolean {
    const word = text.toUpperCase();
    if (kind === "reference") return text.includes(":");
    if (kind === "name")
      return brackets ? !/#This Row|#Totals|#Headers/i.test(brackets) : !!this.names.get(word);
    // A dot marks a newer function of Excel's, or one of an add-in. A name that is called is a LAMBDA.
    return kind === "call" && !BUILT_IN.has(word) && !word.includes(".") && !this.names.has(word);
  }
}
