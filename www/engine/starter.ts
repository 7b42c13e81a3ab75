/** The methods that show the calculator. `crate/web/starter` has only these, and opens the workbench sooner. */
export const STARTER_METHODS = ["relativities", "calculator"];
