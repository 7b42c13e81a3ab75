// Takes the place of spawn.ts in the single HTML file, which has no other file to load a worker from.

export { default as SheetsWorker } from "./sheets-worker.ts?worker&inline";
export { default as EngineWorker } from "./worker.ts?worker&inline";
// Nor has it anything to wait for, so the whole engine starts at once.
export const starterUrl = undefined;
