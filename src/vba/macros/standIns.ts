/** What a macro gets in place of the clock and the user. */
import { serialOf } from "../objects/worksheetFunctions/calendar";
import { toLong, toText } from "../values/convert";
import { defineMembers, VbaObject, type Member } from "../values/object";
import { date, long, MISSING, type Value } from "../values/value";

/** Wednesday 9 July 2031, 13:47:29. No two of its parts are alike, so text made from it shows its own format. */
export const TODAY = serialOf(2031, 7, 9);
export const TIME_OF_DAY = (13 * 3600 + 47 * 60 + 29) / 86_400;
export const NOW = TODAY + TIME_OF_DAY;

export const USER_NAME = "Qzx";

const [OK, YES] = [1, 6];

/** The user agrees to every question, and answers 1 unless the box suggests something. */
const OVERRIDES = defineMembers<Overrides>({
  Now: () => date(NOW),
  Date: () => date(TODAY),
  Time: () => date(TIME_OF_DAY),
  "Environ(Expression)": (_, [name]) => (/user/i.test(toText(name)) ? USER_NAME : ""),
  "MsgBox(Prompt, Buttons?, ...)": (_, [, buttons]) =>
    long(buttons !== MISSING && [3, 4].includes(toLong(buttons) & 7) ? YES : OK),
  "InputBox(Prompt, Title?, Default?, ...)": (self, [, , suggested]) =>
    toText(self.answer() ?? (suggested === MISSING ? 1 : suggested)),
});

export class Overrides extends VbaObject {
  readonly typeName = "VBA";

  constructor(readonly answer: () => Value) {
    super();
  }

  member(name: string): Member | undefined {
    return OVERRIDES.get(name);
  }
}
