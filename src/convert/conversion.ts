import { readContents } from "../excel/convert/contents";
import { isVbaOffered, loadOwnFunctions } from "../ownFunctions/load";
import type { Module } from "../ownFunctions/types";
import type { VbaFile } from "../vba/files";
import { apply, editFor } from "./apply/apply";
import type { Edit } from "./apply/edits";
import { functionFinder } from "./code/finder";
import { gatherCode, modulesNeeded, type Code } from "./code/modules";
import { savedWorkbookOf, type SavedWorkbook } from "./code/savedResults";
import { readOpenWorkbook } from "./code/sources";
import type { Scan } from "./findings";
import { previewOf } from "./scan/preview";
import { scan } from "./scan/scan";
import type { Preview, Report, Watcher } from "./types";
import { noteOf } from "./wording/notes";
import { describeStoring, describeVersions, PROGRESS, WHY_UNKNOWN } from "./wording/sentences";

/** Told of each change, so that it can be undone. */
interface Recorder {
  addEdits(edits: Edit[]): void;
  addModules(modules: Module[]): void;
}

/** What one scan found, and the way to convert it. */
export class Conversion {
  private constructor(
    readonly code: Code,
    /** The open workbook, where Excel handed it over. */
    readonly openFile: VbaFile | undefined,
    private readonly found: Scan,
    private readonly saved: SavedWorkbook,
  ) {}

  /** Looks through every sheet and defined name, and changes nothing. Undefined when it was stopped. */
  static async scan(picked: VbaFile[], watcher: Watcher): Promise<Conversion | undefined> {
    watcher.onProgress?.({ text: PROGRESS.reading });
    const contents = await readContents();
    const own = isVbaOffered() ? await loadOwnFunctions() : undefined;
    const workbookFile = picked.findLast(({ sheets }) => sheets);
    const openFile = own && !workbookFile ? await readOpenWorkbook(contents.fileName) : undefined;
    const code = gatherCode((await own?.list()) ?? [], openFile ? [openFile, ...picked] : picked);
    const hasCode = code.modules.length > 0;
    const functions = own && hasCode ? (await own.analyse(code.modules)).functions : [];
    const whyUnknown = !own ? WHY_UNKNOWN.noVba : hasCode ? WHY_UNKNOWN.notInCode : WHY_UNKNOWN.noCode;
    const saved = savedWorkbookOf(workbookFile ?? openFile);
    const found = await scan(contents, functionFinder(functions, whyUnknown), saved, watcher);
    return found && new Conversion(code, openFile, found, saved);
  }

  async preview(): Promise<Preview> {
    const preview = { ...previewOf(this.found), lacksCode: this.code.modules.length === 0 };
    if (this.code.differing.length > 0) preview.warnings.push(noteOf(describeVersions(this.code.differing)));
    const needed = this.modulesFor(new Set(preview.functions.map(({ name }) => name)));
    if (needed.length === 0) return preview;
    const own = await loadOwnFunctions();
    const added = needed.filter((module) => !this.code.stored.has(module));
    const tooLarge = await own.sizeProblem(added);
    if (tooLarge) preview.warnings.push(noteOf(tooLarge));
    const asksConsent = added.length > 0 || !own.getState().allowed;
    return asksConsent ? { ...preview, consent: describeStoring(added.map(({ name }) => name)) } : preview;
  }

  /** Converts the calls of the functions with these names. It never rejects. */
  async apply(selection: Set<string>, recorder: Recorder, watcher: Watcher): Promise<Report> {
    const edits = this.found.findings.flatMap((finding) => editFor(finding, selection));
    const prepare = (): Promise<void> => this.store(this.modulesFor(selection), recorder);
    const report = await apply({ scan: this.found, saved: this.saved, edits, prepare }, watcher);
    recorder.addEdits(edits);
    return report;
  }

  private modulesFor(selection: Set<string>): Module[] {
    const called = this.found.findings.flatMap(({ calls, obstacle }) =>
      obstacle ? [] : calls.map(({ vba }) => vba),
    );
    const names = [...new Set(called)].flatMap(
      (vba) => (vba.becomes && selection.has(vba.name) && vba.modules) || [],
    );
    return modulesNeeded(this.code.modules, names);
  }

  private async store(needed: Module[], recorder: Recorder): Promise<void> {
    if (needed.length === 0) return;
    const own = await loadOwnFunctions();
    const stored = await own.list();
    // The user's consent is for the code that the preview was made of.
    const previewed = [...this.code.stored];
    const isPreviewed = (module: Module): boolean =>
      previewed.some(({ name, code }) => name === module.name && code === module.code);
    if (stored.length !== previewed.length || !stored.every(isPreviewed))
      throw new Error("The workbook's stored code has changed since the scan. Scan again.");
    const added = needed.filter((module) => !this.code.stored.has(module));
    // Noted first: a save can fail after it has stored them.
    recorder.addModules(added);
    if (added.length > 0) await own.save(added);
    await own.allow();
  }
}
