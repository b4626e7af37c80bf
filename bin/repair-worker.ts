import { repairTask } from "../src/engine/repair-task.js";
import { serve } from "../src/engine/serve.js";

serve(repairTask);
