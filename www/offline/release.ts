/** The first line of the service worker: the files to keep, and a name that changes whenever they do. */
export function releaseLine(files: string[], hash: string): string {
  return `const RELEASE = ${JSON.stringify({ files, version: `version-${hash}` })};\n`;
}
