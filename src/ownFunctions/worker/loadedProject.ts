import { ExcelHost } from "../../vba/objects/host";
import { compileProject } from "../../vba/project";
import type { Project } from "../../vba/types";
import type { Module } from "../types";

export interface LoadedProject {
  modules: Module[];
  project: Project;
  excel: ExcelHost;
}

export function loadProject(modules: Module[]): LoadedProject {
  const excel = new ExcelHost(modules);
  const project = compileProject(modules, excel);
  excel.project = project;
  return { modules, excel, project };
}
