import { LifecycleService, LifecycleStages, LocaleType } from "@univerjs/core";
import { UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { createUniver, greenTheme } from "@univerjs/presets";
import type { Session } from "../host/session";
import { isFormula, mapCells, overlap, type Block } from "../workbook/cells";
import type { Engine } from "../workbook/engine";
import type { Workbook } from "../workbook/workbook";
import { offerSortAndFilter } from "./listMenu";
import type { Theme } from "./options";

/** Univer with its grid, formula bar and sheet tabs. */
function gridEngine(container: HTMLElement, theme: Theme): Engine {
  return createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: english },
    theme: greenTheme,
    darkMode: theme === "dark",
    presets: [UniverSheetsCorePreset({ container, ribbonType: "simple" })],
  });
}

async function gridReady({ univer }: Engine): Promise<void> {
  const lifecycle = univer.__getInjector().get(LifecycleService);
  await lifecycle.onStage(LifecycleStages.Rendered);
  // Univer would wait three seconds before its last stage.
  await new Promise((resolve) => setTimeout(resolve));
  lifecycle.stage = LifecycleStages.Steady;
}

/** Excel refuses an add-in's batches while a cell is being edited. */
function followCellEditor({ univerAPI }: Engine, session: Session): void {
  univerAPI.addEvent(univerAPI.Event.SheetEditStarted, () => void (session.editingCell = true));
  univerAPI.addEvent(univerAPI.Event.SheetEditEnded, () => void (session.editingCell = false));
}

function holdsFormula(workbook: Workbook, { sheetId, range }: Block): boolean {
  const sheet = workbook.sheet(sheetId);
  const cells = overlap(range, sheet.extent);
  return (
    !!cells &&
    mapCells(cells, (row, column) => sheet.content(row, column))
      .flat()
      .some(isFormula)
  );
}

/** Even in manual mode, Excel calculates a formula as it is typed. */
function calculateTypedFormulas(workbook: Workbook): void {
  const { calculation } = workbook;
  workbook.listeners.add((change, author) => {
    const typed = change.kind === "changed" && change.changeType === "RangeEdited" && !author.viaAddIn;
    if (!typed || !calculation.manual || !holdsFormula(workbook, change)) return;
    void workbook.exclusively(() => calculation.calculateOnly([change], "recalculation"));
  });
}

export interface Grid {
  engine: Engine;
  /** Resolves once the grid is drawn, and acts on the session's workbook as Excel's would. */
  connect(session: Session): Promise<void>;
}

export function createGrid(container: HTMLElement, theme: Theme): Grid {
  const engine = gridEngine(container, theme);
  return {
    engine,
    async connect(session) {
      await gridReady(engine);
      followCellEditor(engine, session);
      offerSortAndFilter(engine, session.workbook);
      calculateTypedFormulas(session.workbook);
    },
  };
}
