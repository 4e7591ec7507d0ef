// Offers names while one is typed into a field with data-picks: "people", or the id of a datalist.
// In a textarea it completes the line that the caret is in. Without this script, names are typed in full.
const MOST = 10;

/** @typedef {{value: string, label: string}} Choice */

/** @returns {Promise<Choice[]>} */
async function choices(/** @type {string} */ source, /** @type {string} */ typed) {
  if (source === "people") {
    const answer = await fetch(`/people/suggestions?search=${encodeURIComponent(typed)}`, { redirect: "manual" });
    return answer.ok ? answer.json() : [];
  }
  const all = [...document.querySelectorAll(`#${CSS.escape(source)} option`)];
  return all
    .map((option) => ({ value: option.getAttribute("value") ?? "", label: option.textContent ?? "" }))
    .filter(({ label }) => label.toLowerCase().includes(typed.toLowerCase()))
    .slice(0, MOST);
}

function improve(/** @type {HTMLInputElement | HTMLTextAreaElement} */ field) {
  const list = Object.assign(document.createElement("div"), { className: "picks", hidden: true });
  list.setAttribute("aria-live", "polite");
  (field.closest(".search label, .inline") ?? field).after(list);
  let timer = 0;

  /** Where the line under the caret begins and ends. */
  const line = () => {
    const caret = field.selectionStart ?? 0;
    return [field.value.slice(0, caret).lastIndexOf("\n") + 1, `${field.value}\n`.indexOf("\n", caret)];
  };
  const typed = () => field.value.slice(...line()).trim();
  const button = (/** @type {Choice} */ { value, label }) => {
    const own = Object.assign(document.createElement("button"), { type: "button", textContent: label });
    own.addEventListener("click", () => {
      const [start, end] = line();
      const opensLine = field instanceof HTMLTextAreaElement && end === field.value.length;
      field.setRangeText(opensLine ? `${value}\n` : value, start, end, "end");
      list.hidden = true;
      field.focus();
    });
    return own;
  };
  const offer = async () => {
    const asked = typed();
    const found = asked ? await choices(field.dataset.picks ?? "", asked) : [];
    if (asked !== typed()) return;
    list.replaceChildren(...found.map(button));
    list.hidden = found.length === 0;
  };
  const move = (/** @type {Event} */ event) => {
    if (!(event instanceof KeyboardEvent) || list.hidden) return;
    const stops = [field, ...list.querySelectorAll("button")];
    const here = stops.findIndex((stop) => stop === document.activeElement);
    const next = { ArrowDown: stops[here + 1], ArrowUp: stops[here - 1], Escape: field }[event.key];
    if (!next) return;
    event.preventDefault();
    next.focus();
    list.hidden = event.key === "Escape";
  };
  field.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(offer, 150);
  });
  [field, list].forEach((own) => own.addEventListener("keydown", move));
}

for (const field of document.querySelectorAll("[data-picks]")) {
  if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) improve(field);
}
