// The worker of a library that an application has bundled. It has neither a launcher nor bytecode.
import { repairWorker } from "./roles.js";

void repairWorker();
