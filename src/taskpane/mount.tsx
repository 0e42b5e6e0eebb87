import { createRoot } from "react-dom/client";
import { App } from "./App";
import { ServicesContext, type ScreenName, type Services } from "./services";

export interface Pane {
  show(screen: ScreenName): void;
}

export function mount(container: HTMLElement, services: Services): Pane {
  const root = createRoot(container);
  const show = (screen: ScreenName): void =>
    root.render(
      <ServicesContext.Provider value={services}>
        <App shown={screen} onShow={show} />
      </ServicesContext.Provider>,
    );
  show("rules");
  return { show };
}
