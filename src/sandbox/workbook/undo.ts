import { ICommandService, IUndoRedoService, type IMutationInfo, type Injector } from "@univerjs/core";

/** Makes a change that can be undone. Univer's commands do that too, but some read every formula first. */
export function mutate(injector: Injector, unitID: string, change: IMutationInfo, undo: IMutationInfo): void {
  injector.get(ICommandService).syncExecuteCommand(change.id, change.params);
  injector.get(IUndoRedoService).pushUndoRedo({ unitID, undoMutations: [undo], redoMutations: [change] });
}
