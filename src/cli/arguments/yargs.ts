import yargs, { type Argv } from "yargs";
import { PARSER_CONFIGURATION } from "./flags.js";

declare module "yargs" {
  /** Its published types lack this method. */
  interface Argv {
    usageConfiguration(configuration: { "hide-types": boolean }): this;
  }
}

export const createYargs = (): Argv =>
  yargs().scriptName("nullfix").locale("en").exitProcess(false).parserConfiguration(PARSER_CONFIGURATION);
