#!/usr/bin/env node
import { program } from "commander";
import { description, version } from "../../package.json";
import { checkCommand } from "./check";
import { sandboxCommand } from "./sandbox";
import { siteCommand } from "./site";

await program
  .name("backsolve")
  .description(description)
  .version(version)
  .addCommand(checkCommand)
  .addCommand(sandboxCommand)
  .addCommand(siteCommand)
  .parseAsync();
