// What a click does that Streamlit leaves undone: it waits for what was just typed, and brings what it made into sight.
(() => {
  if (window.rbmClicks) return;
  window.rbmClicks = true;
  const PATIENCE = 3000; // Milliseconds for a run to start, after which none is coming.
  const id = (name) => `[data-testid="${name}"]`;
  const all = (selector) => [...document.querySelectorAll(selector)].filter((one) => one.checkVisibility?.() ?? true);
  const BUTTON = `:is(${id("stButton")}, ${id("stDownloadButton")}) button`;
  const REFUSAL = `${id("stMain")} ${id("stAlertContentError")}`;
  const MADE = `${id("stMain")} :is(${id("stAlert")}, [class*="st-key-made-"])`;
  const app = () => document.querySelector(id("stApp"));
  const running = () => app().dataset.testScriptState !== "notRunning";
  const when = (ready, act) => setTimeout(() => (ready() ? act() : when(ready, act)), 40);

  // Typing reaches the study when its box is left. Until that run ends, every button still holds the old study.
  let [box, was, sentAt, taking] = [null, "", -Infinity, false];
  const pending = () => taking || performance.now() - sentAt < PATIENCE;
  const sent = () => {
    if (box && box.value !== was) sentAt = performance.now();
    box = null;
  };
  const typing = ({ target }) => {
    const own = target.matches?.("textarea, input[type=text], input[type=number], input:not([type])");
    if (own && target !== box && target.role !== "combobox" && !target.closest(id("stForm"))) {
      [box, was] = [target, target.value];
    }
  };
  const pressed = (event) => {
    if (event.key === "Escape" && box?.closest(".gdg-clip-region")) box = null;
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey || !box?.closest(id("stTextArea")))) sent();
  };

  let held = null;
  const named = (label) => all(BUTTON).filter((button) => button.textContent === label);
  const hold = (event) => {
    const button = event.target.closest?.(BUTTON);
    held = null;
    if (!button || event.button) return;
    const [left, refusals] = [box, all(REFUSAL).length];
    sent();
    if (!pending()) return;
    if (!left?.closest(".gdg-clip-region")) left?.blur();
    const label = button.textContent;
    held = { button, label, place: named(label).indexOf(button), refusals, x: event.clientX, y: event.clientY };
  };
  const release = (event) => {
    if (!held || Math.hypot(event.clientX - held.x, event.clientY - held.y) > 30) return;
    const { button, label, place, refusals } = held;
    when(
      () => !pending(),
      () => {
        if (all(REFUSAL).length > refusals) return reveal(all(REFUSAL).at(-1)); // What was typed does not count.
        (button.isConnected && button.textContent === label ? button : named(label)[place])?.click();
      },
    );
  };

  const reveal = (made) => {
    const { top, bottom } = made.getBoundingClientRect();
    made.style.scrollMargin = "4.5rem 0 1rem";
    if (top < 0 || (top > 0.7 * innerHeight && bottom > innerHeight)) made.scrollIntoView({ block: "nearest" });
  };
  let afterRun = null;
  const clicked = (event) => {
    if (held && event.isTrusted && event.detail) {
      held = null;
      event.preventDefault();
      return event.stopImmediatePropagation();
    }
    const opened = event.target.closest?.("summary, [role=tab]")?.closest(`details, ${id("stTabs")}`);
    const making = event.target.closest?.(`${BUTTON}, ${id("stFormSubmitButton")}, ${id("stDataFrame")}`);
    if (!opened && (!making || making.closest('[class*="st-key-steady-"]'))) return; // An editor stays put.
    const mark = (made) => `${made.className} ${made.dataset.testid === "stAlert" ? made.textContent : ""}`;
    const [before, page, at] = [new Set(all(MADE).map(mark)), location.pathname, performance.now()];
    afterRun = (startedAt) => {
      const made = opened ?? all(MADE).find((one) => !before.has(mark(one)));
      if (made?.isConnected && page === location.pathname && startedAt - at < PATIENCE) reveal(made);
    };
  };

  let startedAt = 0;
  new MutationObserver(() => {
    if (running()) {
      [taking, sentAt, startedAt] = [pending(), -Infinity, performance.now()];
      return;
    }
    setTimeout(() => {
      if (running()) return;
      taking = false;
      afterRun?.(startedAt);
      afterRun = null;
    }, 100); // For the last elements to be drawn.
  }).observe(app(), { attributeFilter: ["data-test-script-state"] });

  const listeners = { focusin: typing, beforeinput: typing, focusout: sent, keydown: pressed };
  for (const [name, listener] of Object.entries({ ...listeners, mousedown: hold, mouseup: release, click: clicked })) {
    window.addEventListener(name, listener, true);
  }
})();
