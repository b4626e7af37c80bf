#!/usr/bin/env node
import { launch } from "./launch.js";

void launch().command(process.argv.slice(2));
