// What the command's bundle can be. Each role starts only the modules that it needs.

export async function command(argv: readonly string[]): Promise<boolean> {
  return (await import("../src/cli/main.js")).main(argv);
}

export async function repairWorker(): Promise<void> {
  (await import("../src/exec/threads/serve.js")).serve(
    (await import("../src/exec/threads/repair-task.js")).workerTask,
  );
}

export async function profileWorker(): Promise<void> {
  (await import("../src/exec/threads/serve.js")).serve((await import("../src/profile/task.js")).workerTask);
}
