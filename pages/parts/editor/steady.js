// Keeps the table being typed in at its place on screen when what stands above it grows or shrinks,
// as answers and findings do.
(() => {
  if (window.rbmSteady) return;
  window.rbmSteady = true;
  const part = (name) => document.querySelector(`[data-testid="${name}"]`);
  const TABLE = '[class*="st-key-steady-"]';
  let held = null; // The table's class, its page, and its top within the page's content.

  const offset = (table) => table.getBoundingClientRect().top + part("stMain").scrollTop;

  const release = () => {
    held = null;
    part("stMain").style.overflowAnchor = "";
  };

  const keep = () => {
    const [main, content] = [part("stMain"), part("stMainBlockContainer")];
    if (!held || !main || !content) return;
    if (held.page !== location.pathname) {
      content.style.marginTop = content.style.minHeight = "";
      return release();
    }
    const table = document.getElementsByClassName(held.name)[0];
    if (!table || !table.offsetParent) return;
    const moved = offset(table) - held.top;
    if (Math.abs(moved) < 1) return;
    // Scroll by as much. Where the page cannot scroll that far, it is given the room.
    const room = parseFloat(content.style.marginTop) || 0;
    const wanted = held.scroll + moved - room;
    content.style.marginTop = `${Math.max(0, -wanted)}px`;
    content.style.minHeight = `${Math.max(0, wanted) + main.clientHeight}px`;
    main.scrollTop = Math.max(0, wanted);
    Object.assign(held, { top: offset(table), scroll: main.scrollTop, height: main.scrollHeight });
  };

  const sizes = new ResizeObserver(keep);
  const hold = (event) => {
    const table = event.target.closest?.(TABLE);
    if (table) {
      keep();
      const main = part("stMain");
      const name = [...table.classList].find((name) => name.startsWith("st-key-steady-"));
      held = { name, page: location.pathname, top: offset(table), scroll: main.scrollTop, height: main.scrollHeight };
      main.style.overflowAnchor = "none";
      sizes.disconnect();
      sizes.observe(part("stMainBlockContainer").firstElementChild);
    }
  };
  // A scroll that comes with a shorter page is the browser's own, not the visitor's.
  const scrolled = (event) => {
    const main = part("stMain");
    if (held && event.target === main && main.scrollHeight >= held.height) held.scroll = main.scrollTop;
    if (held && event.target === main) held.height = main.scrollHeight;
  };
  document.addEventListener("pointerdown", hold, true);
  document.addEventListener("focusin", hold, true);
  document.addEventListener("scroll", scrolled, true);
})();
