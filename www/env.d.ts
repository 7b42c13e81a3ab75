/// <reference types="vite/client" />

/** True in the build that makes one self-contained HTML file. */
declare const ONE_FILE: boolean;
