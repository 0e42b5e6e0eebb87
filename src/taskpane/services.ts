import { createContext, useContext, useSyncExternalStore } from "react";
import type { RuleEngine, RulesState } from "../rules/api";
import type { ProgressListener, SelfCheck } from "../selfCheck";

export type ScreenName = "rules" | "functions" | "convert" | "settings";

/** What the pane can ask of the running add-in. */
export interface Services {
  rules: RuleEngine;
  insertExample(): Promise<void>;
  refreshFunctions(): Promise<void>;
  checkThisExcel(onProgress?: ProgressListener): Promise<SelfCheck>;
}

export const ServicesContext = createContext<Services | undefined>(undefined);

export function useServices(): Services {
  const services = useContext(ServicesContext);
  if (!services) throw new Error("The pane was rendered outside mount().");
  return services;
}

export function useRulesState(): RulesState {
  const { rules } = useServices();
  return useSyncExternalStore(rules.subscribe, rules.getState);
}
