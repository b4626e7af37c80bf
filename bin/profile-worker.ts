import { serve } from "../src/engine/serve.js";
import { workerTask } from "../src/profile/task.js";

serve(workerTask);
