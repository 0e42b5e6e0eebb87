/** Excel as a macro meets it. Reads are real; whatever else it does is only noted. */
import { cellCount } from "../../excel/address";
import type { Place } from "../../excel/places";
import { Anything } from "../objects/anything";
import { CachedWorkbook } from "../objects/cachedWorkbook";
import { CallWorkbook } from "../objects/callWorkbook";
import { ExcelHost } from "../objects/host";
import { anyArguments, type ExcelMember } from "../objects/members";
import { item } from "../objects/members/navigation";
import { asRange, RangeObject, SheetObject } from "../objects/model";
import { toCell } from "../objects/variants";
import { VbaArray } from "../values/array";
import { toDouble, toLong, toText } from "../values/convert";
import { refusal, VbaError } from "../values/errors";
import { defineMembers, type Member, type VbaObject } from "../values/object";
import { long, MISSING, type Value } from "../values/value";
import { Recording } from "./recording";
import { cellAt, keyOf, ScratchWorkbook } from "./scratchWorkbook";
import { specialCells } from "./specialCells";
import { Overrides, USER_NAME } from "./standIns";

/** A write to more cells than this is noted, but later reads do not see it. */
const MOST_CELLS_WRITTEN = 1000;

/** Nothing is calculated here, so a loop that seeks until some check passes is ended after this many repeats. */
const REPEATS_IN_A_LOOP = 20;
const MOST_REPEATS = 2500;

const CONTENTS = /^(value2?|formula.*)$/;

/** Assigning to one of these assigns to the cells that it gives. */
const GIVES_RANGE =
  /^(range|cells|rows|columns|offset|resize|end|next|previous|entire.*|activecell|selection|evaluate|intersect|union|.+range)$/;

const ON_ACTIVE_SHEET = /^(range|cells|rows|columns|evaluate|activesheet)$/;

/** The names that Excel gives to the controls on a sheet. */
const CONTROL = /^((check|combo|list|text)box|(command|option|spin|toggle)button|scrollbar|label)\d+$/;

/** A rule needs nothing in place of these. */
const HARMLESS = /^(protect|unprotect|activewindow|wait|autofit)$/;

const hostOf = ({ session }: { session: unknown }): RecordingHost => session as RecordingHost;

const select = (range: RangeObject): undefined => void hostOf(range).select(range.place.sheet, range);
const activate = (sheet: SheetObject): undefined => void hostOf(sheet).select(sheet.name);
const clear = (range: RangeObject): undefined => void hostOf(range).write(range, undefined);

const SELECTION = defineMembers<RangeObject>({
  Selection: (self) => hostOf(self).selected(),
  ActiveCell: (self) => {
    const selection = hostOf(self).selected();
    return selection.at(selection.place.row, selection.place.column);
  },
});

const RECORDED = new Map<string, ReadonlyMap<string, Member>>([
  [
    "Range",
    defineMembers<RangeObject>({
      "GoalSeek(Goal, ChangingCell)": (target, [goal, changing]) =>
        hostOf(target).seek(target.place, goal, asRange(changing).place),
      "SpecialCells(Type, Value?)": (range, [type]) => specialCells(range, toLong(type)),
      Select: select,
      Activate: select,
      Clear: clear,
      ClearContents: clear,
    }),
  ],
  ["Worksheet", defineMembers<SheetObject>({ "Select(Replace?)": activate, Activate: activate })],
  ["Global", SELECTION],
  [
    "Application",
    new Map([
      ...SELECTION,
      ...defineMembers<RangeObject>({
        UserName: () => USER_NAME,
        "Goto(Reference?, Scroll?)": (_, [to]) => (to instanceof RangeObject ? select(to) : undefined),
        "InputBox(...)": (self) => hostOf(self).recording.ask() ?? 1,
      }),
    ]),
  ],
]);

export class RecordingHost extends ExcelHost {
  recording = new Recording(new ScratchWorkbook(new CachedWorkbook()));
  readonly overrides = new Overrides(() => this.recording.ask());
  readonly anything = new Anything(
    () => (this.recording.didMore = true),
    () => this.recording.ask(),
  );
  private selection: RangeObject | undefined;
  private hasChosenSheet = false;

  /** `selection` is given for an event, whose sheet is certain. */
  start(recording: Recording, activeSheet: string, selection?: Place): void {
    this.recording = recording;
    this.workbook = new CallWorkbook(recording.workbook);
    this.activeSheet = activeSheet;
    this.changedNotes = [];
    this.selection = selection && new RangeObject(this, selection);
    this.hasChosenSheet = selection !== undefined;
  }

  decide(outcome: boolean, isLoop: boolean): boolean {
    const { tests, steering, repeats } = this.recording;
    const { site, line } = this.position();
    const test = tests.get(site) ?? { line, isLoop, outcomes: [] };
    const isStuck = isLoop && repeats >= REPEATS_IN_A_LOOP && test.outcomes.at(-1) === true;
    const chosen = !isStuck && (steering ? steering(site, outcome, test.outcomes) : outcome);
    tests.set(site, test);
    test.outcomes.push(chosen);
    return chosen;
  }

  override memberOf(object: VbaObject, name: string): ExcelMember | undefined {
    const recorded = RECORDED.get(object.typeName)?.get(name);
    if (recorded) return recorded;
    const known = super.memberOf(object, name);
    if (known) return known.acts ? this.action(name, known) : this.recordedProperty(object, name, known);
    if (object.typeName === "Worksheet" && CONTROL.test(name)) return anyArguments(() => this.anything);
    // Recorded macros are full of constants whose values matter only to what is not modelled.
    return object === this.globals && /^(xl|mso|rgb)[a-z]/.test(name)
      ? anyArguments(() => long(0))
      : undefined;
  }

  select(sheet: string, selection?: RangeObject): void {
    this.hasChosenSheet ||= !selection || sheet !== this.activeSheet;
    if (selection || sheet !== this.activeSheet) this.selection = selection;
    this.activeSheet = sheet;
  }

  selected(): RangeObject {
    if (!this.selection) throw refusal("It works on whichever cells are selected");
    return this.selection;
  }

  write({ areas }: RangeObject, given: Value): void {
    const value = given instanceof VbaArray ? undefined : toCell(given);
    for (const place of areas) {
      this.recording.writes.push({ place, value });
      const isFormula = typeof value === "string" && value.startsWith("=");
      if (value === undefined || isFormula || cellCount(place) > MOST_CELLS_WRITTEN) continue;
      for (const cell of new RangeObject(this, place).items())
        this.recording.workbook.put(cell.place, value === "" ? null : value);
    }
  }

  seek(target: Place, givenGoal: Value, changing: Place): boolean {
    const { repeats, writes, workbook } = this.recording;
    if (repeats > MOST_REPEATS) throw new VbaError(18, undefined, "limit");
    const goal = toDouble(givenGoal);
    const goalCell = givenGoal instanceof RangeObject ? givenGoal.place : undefined;
    const start = writes.slice(-20).findLast(({ place }) => keyOf(place) === keyOf(changing))?.value;
    const { site, procedure } = this.position();
    const corner = ({ sheet, row, column }: Place): Place => cellAt(sheet, row, column);
    this.recording.addSeek({
      target: corner(target),
      changing: corner(changing),
      goal,
      goalCell,
      start: typeof start === "number" ? start : undefined,
      site,
      procedure,
    });
    // A loop that seeks until the goal is met must come to an end.
    workbook.put(corner(target), goal);
    return true;
  }

  private position(): { site: string; line: number; procedure: string } {
    const { module = "", procedure = "", line = 0 } = this.project?.position() ?? {};
    return { site: `${module}:${line}`, line, procedure: `${module}.${procedure}` };
  }

  private action(name: string, { acts }: ExcelMember): Member {
    const use = (): VbaObject => {
      this.recording.didMore ||= acts !== "ignored" && !HARMLESS.test(name);
      return this.anything;
    };
    return { ...anyArguments(use), let: use, set: use };
  }

  private recordedProperty(object: VbaObject, name: string, known: Member): Member {
    const isUnqualified = object.typeName === "Global" || object.typeName === "Application";
    if (isUnqualified && ON_ACTIVE_SHEET.test(name) && !this.hasChosenSheet)
      this.recording.usedActiveSheet = true;
    if (/^(add|clear)comment/.test(name)) this.recording.didMore = true;
    if (name === "range" || name === "intersect")
      return { ...known, let: undefined, get: (self, args) => this.noted(known.get?.(self, args), args) };
    if (GIVES_RANGE.test(name)) return { ...known, let: undefined };
    if (object.typeName === "Application") return known;
    return { ...known, let: (self, value, args) => this.assign(self, name, value, args) };
  }

  private noted(result: Value, args: Value[]): Value {
    for (const each of [result, ...args])
      if (each instanceof RangeObject) this.recording.areas.push(...each.areas.slice(0, 100));
    return result;
  }

  private assign(object: VbaObject, name: string, value: Value, args: Value[]): void {
    if (!(object instanceof RangeObject)) this.recording.didMore = true;
    else if (args.some((arg) => arg !== MISSING)) this.write(asRange(item(object, args)), value);
    else if (name === "" || CONTENTS.test(name)) this.write(object, value);
    else if (name.startsWith("numberformat"))
      this.recording.formats.push({ place: object.place, format: toText(value) });
    else this.recording.didMore = true;
  }
}
