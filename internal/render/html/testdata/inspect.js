// Unfolds the page, and lists what is wrong with it at the present width.
(() => {
  const problems = [];
  const report = (what, e) => problems.push(`${what} in #${e.closest("[id]")?.id}: ${e.textContent.slice(0, 60)}`);
  const all = selector => [...document.querySelectorAll(selector)];
  all("details").forEach(d => d.open = true);

  const root = document.documentElement;
  if (root.scrollWidth > root.clientWidth) problems.push(`the page is ${root.scrollWidth} pixels wide`);
  for (const e of all("body *:not(math *, svg *)")) {
    if (e.tagName != "svg" && getComputedStyle(e).overflowX != "visible") report("a box that clips or scrolls", e);
  }
  for (const e of all("math, svg, code").filter(e => e.checkVisibility())) {
    const box = e.getBoundingClientRect();
    const room = e.closest(".formula, p, dd, td, th, li, figure, h4").getBoundingClientRect();
    if (box.left < room.left - 1 || box.right > room.right + 1) report(`${e.tagName} overflows`, e);
    if (box.width < 1 || box.height < 1) report(`${e.tagName} has no size`, e);
    if (parseFloat(getComputedStyle(e).fontSize) < 9) report(`${e.tagName} is too small to read`, e);
  }

  const children = {mfrac: 2, msub: 2, msup: 2, msqrt: 1, mtd: 1};
  for (const e of all("math, math *")) {
    if (e.tagName in children && e.children.length != children[e.tagName]) report(`${e.tagName} has ${e.children.length} children`, e);
    if (e.tagName == "merror" || !(e instanceof MathMLElement || e.matches(".fold, wbr"))) report(`${e.tagName} in a formula`, e);
    if (e.textContent == "" && !e.matches("mspace, wbr")) report(`an empty ${e.tagName}`, e);
  }

  all("script, iframe, object, embed, img, [onerror], [onload]").forEach(e => report(`a ${e.tagName}`, e));
  all("a").filter(a => !document.getElementById(a.getAttribute("href").slice(1))).forEach(a => report("a link to nowhere", a));
  all("[id]").filter(e => document.getElementById(e.id) != e).forEach(e => report("a repeated id", e));
  return problems;
})()
