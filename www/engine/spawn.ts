export { default as starterUrl } from "../generated/starter_bg.wasm?url";
export { default as SheetsWorker } from "./sheets-worker.ts?worker";
export { default as EngineWorker } from "./worker.ts?worker";
