// The faults of the slide on show, as sentences. It judges by what the browser has laid out.
() => {
  const slide = document.querySelector("#deck > .current"), found = [];
  const every = (selector, root = slide) => [...root.querySelectorAll(selector)];
  const seen = element => element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
  const brief = element => `“${element.textContent.trim().slice(0, 40) || element.tagName}”`;
  const stage = slide.getBoundingClientRect(), content = slide.querySelector(".content");
  const inside = (box, frame) => box.left > frame.left - 1 && box.right < frame.right + 1
    && box.top > frame.top - 1 && box.bottom < frame.bottom + 1;

  if (!inside(stage, { left: 0, top: 0, right: innerWidth, bottom: innerHeight })) found.push("overflow: the stage");
  const page = document.scrollingElement;
  if (page.scrollHeight > innerHeight || page.scrollWidth > innerWidth) found.push("overflow: the page scrolls");
  const shrink = content.getBoundingClientRect().width / content.offsetWidth / (stage.width / 1280);
  if (shrink < 0.97) found.push(`overflow: it fits only when shrunk to ${Math.round(100 * shrink)}%`);
  for (const formula of every("mjx-container[display]")) {
    const squeeze = formula.style.getPropertyValue("--squeeze") || 1;
    if (squeeze < 0.75) found.push(`overflow: a formula fits its line only at ${Math.round(100 * squeeze)}%`);
  }
  const shown = every(".content *:not(mjx-container *, option, .noUi-target *)").filter(seen);
  const outside = shown.find(each => !inside(each.getBoundingClientRect(), stage));
  if (outside) found.push(`overflow: ${brief(outside)} leaves the slide`);
  const cut = [...shown, ...every("header h3").filter(seen)].find(each => !each.matches("input, select, td[title]")
    && getComputedStyle(each).overflow !== "visible"
    && (each.scrollWidth > each.clientWidth + 2 || each.scrollHeight > each.clientHeight + 2));
  if (cut) found.push(`overflow: ${brief(cut)} is cut`);

  for (const formula of every("mjx-container:not([display])").filter(seen)) {
    const after = formula.nextSibling, mark = new Range();
    if (!after?.data?.match(/^[.,:;?]/)) continue;
    mark.setStart(after, 0);
    mark.setEnd(after, 1);
    if (mark.getBoundingClientRect().left < formula.getBoundingClientRect().right - 2) {
      found.push(`a line starts with “${after.data[0]}”`);
    }
  }

  for (const root of [slide, slide.nextElementSibling]) {
    const where = root === slide ? "" : " in the notes";
    for (const bad of every("mjx-merror, [data-mjx-error], mjx-container [style*='color: red']", root)) {
      found.push(`broken formula${where}: ${bad.getAttribute("data-mjx-error") ?? brief(bad.closest("mjx-container"))}`);
    }
    for (const text of every(".prose, .option, .asked", root)) {
      const copy = text.cloneNode(true);
      every("code, pre, mjx-container", copy).forEach(each => each.remove());
      const raw = copy.textContent.match(/(\$|\*\*).{0,30}/);
      if (raw) found.push(`broken formula or Markdown${where}: ${raw[0]}`);
    }
  }

  const broken = ".failed, .jupyter-widgets-error-widget, .mno-explorer [role=alert], [data-mime-type$=stderr]";
  for (const each of every(broken)) found.push(`error: ${brief(each)}`);
  if (kernel.trouble && deck.index === 0) found.push(`error: ${kernel.trouble}`);
  if (slide.matches(".explorer") && !every(".mno-picture").some(seen)) {
    found.push(`error: no live explorer, but ${brief(every(".output")[0] ?? content)}`);
  }
  if (every("img").some(image => !image.naturalWidth)) found.push("error: a picture is missing");
  if (every(".option").some(option => !option.textContent.trim())) found.push("empty: an option");
  if (!content.innerText.trim() && !every("img").length) found.push("empty");

  // An answer may be on the screen only on its own slide, or in the overview once it has been reached.
  const early = every(".prose strong, .poll .right, summary", document.body).filter(
    each => seen(each) && (each.matches(".right") || /^(Answer:|Show the answer)/.test(each.textContent))
      && !(slide.matches(".answer") && slide.contains(each))
      && !(each.closest(".card") && every(".card", document).indexOf(each.closest(".card")) <= deck.index),
  );
  if (early.length) found.push(`answer shown early: ${brief(early[0])}`);
  return found;
}
