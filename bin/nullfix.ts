#!/usr/bin/env node
import { launch } from "./launch.js";

const { command, saveMissingBytecode } = launch();
// Bytecode holds only the functions that have run, so it is saved after a repair, and not after `--help`.
void command(process.argv.slice(2)).then((repaired) => repaired && saveMissingBytecode());
