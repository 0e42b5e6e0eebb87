// prettier-ignore
const ERRORS = new Map([
  [0x00, "#NULL!"], [0x07, "#DIV/0!"], [0x0f, "#VALUE!"], [0x17, "#REF!"], [0x1d, "#NAME?"], [0x24, "#NUM!"],
]);

/** The error value that a byte stands for in .xls and .xlsb. */
export const errorOf = (code: number): string => ERRORS.get(code) ?? "#N/A";
