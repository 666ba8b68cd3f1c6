// Runs before the app in every page, and knows when the page has nothing left to do. It watches the work itself and
// not the clock, so a busy machine makes it wait longer.
(() => {
  const [RERUN, RUN_STARTED, RUN_FINISHED, CUT_SHORT] = [11, 4, 6, 2]; // From Streamlit's BackMsg and ForwardMsg.
  const DEBOUNCE = 250; // Tables, charts and sliders hold a change back on a timer no longer than this.
  const GRACE = 500;
  const [later, cancel] = [setTimeout.bind(window), clearTimeout.bind(window)];
  const timers = new Set();
  let [asked, unanswered, starting, running, finishedAt, events] = [0, 0, false, false, 0, 0];

  // A protocol buffer's top-level fields by number: an integer's value, or else a length.
  function fields(data) {
    const bytes = ArrayBuffer.isView(data) ? data : new Uint8Array(data);
    const found = new Map();
    let at = 0;
    const integer = () => {
      let value = 0;
      for (let weight = 1; ; weight *= 128) {
        value += (bytes[at] & 127) * weight;
        if (!(bytes[at++] & 128)) return value;
      }
    };
    while (at < bytes.length) {
      const [tag, value] = [integer(), integer()];
      found.set(tag >> 3, value);
      if ((tag & 7) === 2) at += value;
    }
    return found;
  }

  window.WebSocket = class extends WebSocket {
    constructor(...given) {
      super(...given);
      this.addEventListener("close", () => { [unanswered, starting, running] = [0, false, false]; });
      this.addEventListener("message", ({data}) => {
        const message = fields(data);
        events++;
        if (message.has(RUN_STARTED)) [starting, running] = [false, true];
        if (message.has(RUN_FINISHED) && message.get(RUN_FINISHED) !== CUT_SHORT) {
          [unanswered, running, finishedAt] = [Math.max(0, unanswered - 1), false, performance.now()];
        }
      });
    }

    send(data) {
      if (fields(data).has(RERUN)) [asked, unanswered, starting] = [asked + 1, unanswered + 1, true];
      super.send(data);
    }
  };

  window.setTimeout = (act, delay, ...given) => {
    if (delay > DEBOUNCE || typeof act !== "function") return later(act, delay, ...given);
    const timer = later(() => {
      timers.delete(timer);
      events++;
      act(...given);
    }, delay);
    timers.add(timer);
    return timer;
  };
  window.clearTimeout = timer => {
    timers.delete(timer);
    cancel(timer);
  };

  const all = selector => [...document.querySelectorAll(selector)];
  const undrawn = (holder, drawing) =>
    all(`[data-testid=${holder}]`).some(element => element.checkVisibility() && !element.querySelector(drawing));
  // Requests that overlap may get one run between them or one each. Only there is the clock asked which it was.
  const answered = () => !starting && !running && (!unanswered || performance.now() - finishedAt > GRACE);
  const drawn = () => all("[data-testid=stApp][data-test-script-state=notRunning]").length
    && !all("[data-stale=true], [data-testid=stSkeleton]").length
    && !undrawn("stVegaLiteChart", "svg, canvas") && !undrawn("stDataFrame", "canvas");
  const frame = () => new Promise(done => requestAnimationFrame(() => requestIdleCallback(done, {timeout: GRACE})));

  // Until it holds for two frames in a row in which nothing happened.
  async function until(holds) {
    for (let calm = 0; calm < 2; ) {
      const before = events;
      await frame();
      calm = events === before && !timers.size && holds() ? calm + 1 : 0;
    }
    return true;
  }

  window.harness = {
    frame,
    asked: () => asked,
    idle: () => until(() => true),
    settled: async () => {
      await until(() => answered() && drawn());
      unanswered = 0;
      return true;
    },
  };
})();
