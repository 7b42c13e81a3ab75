import "./styles/base.css";
import "./styles/lookup.css";
import { render } from "preact";
import { App } from "./app.tsx";
import { isEmbedded, reportHeight } from "./lookup/embedding.ts";
import { keepOffline } from "./offline/register.ts";

const root = document.getElementById("app");
if (root) render(<App />, root);
if (isEmbedded) reportHeight();
else keepOffline();
