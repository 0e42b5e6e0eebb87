import type { Host } from "../host";
import { fail, type HostObject } from "../hostObject";

/** The objects that the library reaches by name and not through the workbook. */
export function service(host: Host, name: string): HostObject {
  const { workbook } = host;
  switch (name) {
    case "Microsoft.ExcelServices.CustomFunctions":
      return host.functions.service();
    case "Microsoft.InternalService.AddinInternalService":
      return { type: name, methods: { NotifyActionHandlerReady: () => undefined } };
    case "Microsoft.AppRuntime.AppRuntimePersistenceService":
      return {
        type: name,
        methods: {
          SetAppRuntimeStartState: (state: string) => void (workbook.startsAddIn = state === "Background"),
        },
      };
    case "Microsoft.AppRuntime.AppRuntimeService":
      return {
        type: name,
        methods: { SetAppRuntimeState: (state: string) => host.setPaneVisible(state === "Visible") },
      };
    default:
      return fail("ApiNotFound", name);
  }
}
