/// <reference types="vite/client" />

/** True in the build that makes one self-contained HTML file. */
declare const ONE_FILE: boolean;
/** True in the one-file build that has no screen but the lookup. */
declare const LOOKUP_ONLY: boolean;
