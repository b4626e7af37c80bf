/** Every command, in the order of the help. `usage` is what follows its name. */
export const COMMANDS = {
  repair: { usage: "PROGRAM [INPUT...]", describe: "repair files, folders or standard input" },
  profile: { usage: "[INPUT...]", describe: "show what is missing in each column" },
  suggest: { usage: "[INPUT...]", describe: "try fills on each column, and print the best as a recipe" },
  eval: { usage: "[EXPR]", describe: "print the value of an expression, or of each line of standard input" },
  explain: { usage: "PROGRAM [INPUT]", describe: "show how a program would run" },
  functions: { usage: "[NAME]", describe: "list the functions, or describe one" },
  sql: { usage: "PROGRAM [INPUT]", describe: "print the program as Spark SQL" },
  spark: {
    usage: "PROGRAM INPUT",
    describe: "run the program on Spark; put spark-submit's own flags after --",
  },
  completion: { usage: "", describe: "print a completion script for bash or zsh" },
};

export type CommandName = keyof typeof COMMANDS;

/** Those that are given by name. A repair is what runs without one. */
export const NAMED_COMMANDS: readonly string[] = Object.keys(COMMANDS).filter((name) => name !== "repair");
