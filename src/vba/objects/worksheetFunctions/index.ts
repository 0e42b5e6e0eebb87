/**
 * Excel's worksheet functions, as WorksheetFunction offers them. They work on cells and know nothing of Variants.
 * To add one, add a line to the table of its family: define.ts explains the signatures.
 */
import { ARRAYS } from "./arrays";
import { BONDS } from "./bonds";
import { COMPLEX } from "./complex";
import { CONDITIONAL } from "./conditional";
import { DATES } from "./dates";
import { byName } from "./define";
import { DISTRIBUTIONS } from "./distributions";
import { ENGINEERING } from "./engineering";
import { FINANCIAL } from "./financial";
import { INFORMATION } from "./information";
import { LOOKUP } from "./lookup";
import { MATHS } from "./maths";
import { MATRICES } from "./matrices";
import { REGRESSION } from "./regression";
import { STATISTICAL } from "./statistics";
import { TEXT } from "./text";

export const WORKSHEET_FUNCTIONS = byName([
  ARRAYS,
  BONDS,
  COMPLEX,
  CONDITIONAL,
  DATES,
  DISTRIBUTIONS,
  ENGINEERING,
  FINANCIAL,
  INFORMATION,
  LOOKUP,
  MATHS,
  MATRICES,
  REGRESSION,
  STATISTICAL,
  TEXT,
]);
