// Values on hover, and the filter. The page reads well without either.

/* global document, Element */

/** How near the pointer must come to a mark, in pixels. */
const REACH = 24;

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
function all(parent, selector) {
  return /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);
}

/**
 * The mark under the pointer, or else the nearest within reach. Of marks that coincide, the last.
 * @param {PointerEvent} event
 * @returns {Element | undefined}
 */
function markAt({ target, clientX, clientY }) {
  const figure = target instanceof Element && target.closest("figure");
  if (!figure) return undefined;
  if (target.matches("[data-tip]")) return target;
  let nearest;
  let least = REACH;
  for (const mark of all(figure, "circle")) {
    const { x, y, width, height } = mark.getBoundingClientRect();
    const distance = Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
    if (distance <= least) [nearest, least] = [mark, distance];
  }
  return nearest;
}

/**
 * @param {Element | undefined} mark
 * @returns {void}
 */
function showTip(mark) {
  const [tip] = all(document, "#tip");
  document.querySelector(".hovered")?.classList.remove("hovered");
  tip.hidden = !mark;
  if (!mark) return;
  mark.classList.add("hovered");
  tip.textContent = mark.getAttribute("data-tip");
  const { x, top, bottom, width } = mark.getBoundingClientRect();
  const room = document.documentElement.clientWidth - tip.offsetWidth - 8;
  const above = top - tip.offsetHeight - 8;
  tip.style.left = `${Math.max(8, Math.min(room, x + (width - tip.offsetWidth) / 2))}px`;
  tip.style.top = `${above < 0 ? bottom + 8 : above}px`;
}

/**
 * Shows only the checks that have this verdict and hold this text, and their claims.
 * @param {string} verdict empty for any
 * @param {string} text
 * @returns {void}
 */
function filter(verdict, text) {
  /** @type {(element: Element) => boolean} */
  const holdsText = (element) => (element.textContent ?? "").toLowerCase().includes(text);
  const claims = all(document, ".claim");
  for (const claim of claims) {
    const named = all(claim, "h2").some(holdsText);
    const checks = all(claim, "[data-verdict]");
    for (const check of checks) {
      const wanted = !verdict || check.dataset.verdict === verdict;
      check.hidden = !(wanted && (named || holdsText(check)));
    }
    claim.hidden = checks.every((check) => check.hidden);
    if (verdict || text) claim.toggleAttribute("open", true);
    const narrowed = checks.some((check) => check.hidden);
    all(claim, ".checks").forEach((list) => list.toggleAttribute("open", narrowed));
  }
  all(document, "#no-match").forEach((note) => (note.hidden = claims.some((it) => !it.hidden)));
}

document.addEventListener("pointermove", (event) => showTip(markAt(event)));
document.addEventListener("pointerdown", (event) => showTip(markAt(event)));
document.addEventListener("scroll", () => showTip(undefined));

for (const form of all(document, "#filter")) {
  /** @type {(selector: string) => string} */
  const value = (selector) => /** @type {HTMLInputElement} */ (form.querySelector(selector)).value;
  form.hidden = false;
  form.addEventListener("input", () => {
    filter(value(":checked"), value("[type=search]").trim().toLowerCase());
  });
}
