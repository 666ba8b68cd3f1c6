// Draws one screen of the form, and sends one event at a time. It moves on only when the server has answered, so
// the next question is itself the sign that the last answer is saved. All text goes in as text.
const PATIENCE = 6000;
const DOUBLE_TAP = 300;

function make(tag, className, text, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  if (text) element.textContent = text;
  element.append(...children.filter(Boolean));
  return element;
}

// In a workshop the page's answer stands above the form, and would push it about as it changes.
function holdStill(form, kept) {
  const scroller = document.querySelector("[data-testid=stMain]");
  form.scrollIntoView({block: "nearest"});
  const top = form.getBoundingClientRect().top;
  const hold = (kept.hold = {});
  scroller?.addEventListener("wheel", () => { kept.hold = undefined; }, {once: true, passive: true});
  (function again() {
    if (!scroller || kept.hold !== hold || !form.isConnected) return;
    scroller.scrollTop += form.getBoundingClientRect().top - top;
    if (kept.waiting || performance.now() - kept.sent < 1500) requestAnimationFrame(again);
  })();
}

export default function ({data, parentElement, setTriggerValue}) {
  const form = parentElement.querySelector(".form") || parentElement.appendChild(make("div", "form"));
  const kept = (form.kept ??= {drafts: {}, sent: 0});
  const {question, words} = data;
  const mode = question?.at[0];
  kept.trigger = setTriggerValue;
  if (kept.waiting === data.heard) {
    clearTimeout(kept.timer);
    kept.waiting = undefined;
  }
  const drawn = JSON.stringify(data);
  if (kept.drawn !== drawn) {
    kept.drawn = drawn;
    draw();
  }
  const keys = event => kept.keys(event);
  document.addEventListener("keydown", keys, true);
  return () => document.removeEventListener("keydown", keys, true);

  function draw() {
    const fault = make("p", "fault", data.fault);
    fault.setAttribute("role", "alert");
    fault.hidden = !data.fault;

    function send(action, term = null, pressed = null) {
      if (kept.waiting) return;
      const draft = kept.drafts[mode];
      const comment = draft !== undefined && draft.trim() !== data.comment ? draft : null;
      kept.waiting = `${Date.now()}.${Math.random()}`;
      kept.sent = performance.now();
      fault.hidden = true;
      if (question && data.comment === null) holdStill(form, kept);
      if (pressed) options.forEach(option => option.setAttribute("aria-pressed", option === pressed));
      kept.timer = setTimeout(() => {
        kept.waiting = undefined;
        options.forEach((option, i) => option.setAttribute("aria-pressed", question.options[i].chosen));
        fault.textContent = words.silence;
        fault.hidden = false;
      }, PATIENCE);
      kept.trigger("said", {id: kept.waiting, action, at: question?.at ?? null, term, comment});
    }

    function button(className, label, act, ...children) {
      const made = make("button", className, label, ...children);
      // The second half of a double tap would answer a question that nobody has read.
      made.onclick = event => (event.detail > 1 && performance.now() - kept.sent < DOUBLE_TAP) || act(made);
      return made;
    }

    const options = (question?.options ?? []).map((option, index) => {
      const key = make("kbd", "", option.term ? `${index + 1}` : "0");
      key.setAttribute("aria-hidden", true);
      const parts = [key, make("b", "", option.label), make("span", "", option.guide && ` ${option.guide}`)];
      const panel = option.panel && make("em", "", option.panel);
      const made = button("option", "", pressed => send("answer", option.term, pressed), ...parts, panel);
      made.setAttribute("aria-pressed", option.chosen);
      made.style.setProperty("--share", `${100 * option.share}%`);
      return made;
    });
    const byName = {};
    const row = actions => make("div", "actions", "", ...actions.map(({name, label, look, off}) => {
      byName[name] = button(look, label, () => send(name));
      byName[name].disabled = off;
      return byName[name];
    }));
    const actions = row(data.actions);
    const parts = [];
    if (question) {
      const bar = make("progress");
      bar.value = question.done;
      bar.setAttribute("aria-label", question.progress);
      const ask = make("h3", "", question.ask);
      parts.push(
        make("div", "top quiet", "", make("span", "", question.progress), make("span", "", data.status)), bar,
        make("p", "quiet", question.place), make("h2", "", question.title),
        ...question.details.map(text => make("p", "quiet", text)), ask, ...options,
      );
    }
    parts.push(...data.lines.map(text => make("p", "line", text)), actions);
    if (question && data.comment !== null) parts.push(commentBox(actions, button, send));
    const focused = form.contains(parentElement.activeElement);
    form.classList.toggle("plain", !question);
    form.replaceChildren(fault, ...parts, row(data.links));
    form.tabIndex = -1;
    if (focused) form.focus({preventScroll: true});
    if (kept.mode !== mode && form.getBoundingClientRect().top < 0) form.scrollIntoView();
    kept.mode = mode;

    kept.keys = event => {
      const own = "input:not([type=radio]), textarea, [contenteditable], canvas";
      const typing = event.composedPath()[0].closest?.(event.key.startsWith("Arrow") ? `${own}, [role=tablist]` : own);
      if (typing || event.repeat || event.ctrlKey || event.metaKey || event.altKey || !form.isConnected) return;
      const digit = /^[0-7]$/.test(event.key) ? options.at(event.key - 1) : null;
      const target = digit ?? byName[{ArrowLeft: "back", ArrowRight: "next"}[event.key]];
      if (!target) return;
      event.preventDefault();
      event.stopPropagation();
      target.click();
    };
  }

  function commentBox(actions, button, send) {
    if (kept.drafts[mode]?.trim() === data.comment) delete kept.drafts[mode];
    const text = make("textarea");
    Object.assign(text, {rows: 3, maxLength: words.most, placeholder: words.comment_hint});
    text.value = kept.drafts[mode] ?? data.comment;
    text.setAttribute("aria-label", words.comment);
    text.oninput = () => { kept.drafts[mode] = text.value; };
    const box = make("div", "", "", text, make("div", "actions", "", button("", words.save, () => send("comment"))));
    box.hidden = !text.value;
    actions.firstChild.after(button("", words.comment, () => {
      box.hidden = false;
      text.focus();
    }));
    return box;
  }
}
