// The frame around the three screens.

import type { ComponentType } from "preact";
import { useErrorBoundary, useLayoutEffect, useState } from "preact/hooks";
import { chosen, link } from "./address.ts";
import type { Screen as ScreenName } from "./generated/types.js";
import { isEmbedded } from "./lookup/embedding.ts";
import { FindPremium } from "./lookup/find-premium.tsx";
import { OfflineStatus, UpdateOffer } from "./offline/status.tsx";
import { siteName, siteScreens } from "./site.ts";
import { preloadWorkbench } from "./workbench/preload.ts";

interface Screen {
  name: ScreenName;
  view: string | null;
  title: string;
  load?: () => Promise<ComponentType>;
}

const LOOKUP: Screen = { name: "lookup", view: null, title: "Find a premium" };
const OTHERS: Screen[] = LOOKUP_ONLY
  ? []
  : [
      {
        name: "quotes",
        view: "quotes",
        title: "Check quotes",
        load: async () => (await import("./quotes/check-quotes.tsx")).CheckQuotes,
      },
      {
        name: "workbench",
        view: "workbench",
        title: "Workbench",
        load() {
          preloadWorkbench();
          return import("./workbench/workbench.tsx").then(({ Workbench }) => Workbench);
        },
      },
    ];
const SCREENS = [LOOKUP, ...OTHERS].filter(({ name }) => siteScreens?.includes(name) ?? true);
const FRONT_PAGE = SCREENS[0] ?? LOOKUP;
const BRAND = siteName ?? "Ratebook";

function Current({ screen }: { screen: Screen }) {
  const [Loaded, setLoaded] = useState<ComponentType>();
  const [unreachable, setUnreachable] = useState(false);
  const [fault] = useErrorBoundary((error) => console.error(error));
  useLayoutEffect(() => {
    document.title = `${screen.title} · ${BRAND}`;
    screen.load?.().then(
      (component) => setLoaded(() => component),
      (error) => {
        console.error(error);
        setUnreachable(true);
      },
    );
  }, [screen]);
  if (fault || unreachable) {
    return (
      <div class="notice error" role="alert">
        <h1>This screen could not be shown</h1>
        <p>{unreachable ? "Check your connection." : String(fault)} Your saved work is safe.</p>
        <button type="button" onClick={() => location.reload()}>
          Reload the page
        </button>
      </div>
    );
  }
  if (!screen.load) return <FindPremium />;
  return Loaded ? <Loaded /> : <p role="status">Loading…</p>;
}

export function App() {
  const screen = SCREENS.find(({ view }) => view === chosen("view")) ?? FRONT_PAGE;
  if (isEmbedded)
    return (
      <main class="embedded">
        <Current screen={FRONT_PAGE} />
      </main>
    );
  return (
    <>
      <header class="masthead">
        <button type="button" class="skip" onClick={() => document.querySelector("main")?.focus()}>
          Skip to the content
        </button>
        <span class="brand">{BRAND}</span>
        <nav aria-label="Screens" hidden={SCREENS.length < 2}>
          {SCREENS.map((other) => (
            <a
              key={other.title}
              {...link({ view: other.view, step: null, tab: null, present: null })}
              aria-current={other === screen ? "page" : undefined}
            >
              {other.title}
            </a>
          ))}
        </nav>
      </header>
      <main tabIndex={-1} class={`${screen.name}-screen`}>
        <UpdateOffer />
        <Current key={screen.title} screen={screen} />
      </main>
      <footer>
        <p>Everything is worked out on this device. Nothing that you type or paste leaves it.</p>
        <OfflineStatus />
      </footer>
    </>
  );
}
