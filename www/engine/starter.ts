/** The methods that show a fitted study. A cut-down engine with only these opens the workbench sooner. */
export const STARTER_METHODS = ["complete", "data_summary", "relativities", "class_detail"];
