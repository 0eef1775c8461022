// Still copies of the slides, for the overview and for paper.
"use strict";

function still(slide) {
  const copy = slide.cloneNode(true);
  const settings = controls => all(".widget-inline-hbox", controls).flatMap(control => {
    const value = one(".widget-readout", control)?.textContent
      ?? one("select", control)?.selectedOptions[0]?.textContent ?? one("input", control)?.value;
    return value ? [`${one(".widget-label", control).textContent} = ${value}`] : [];
  });
  all(".mno-controls", copy).forEach((controls, index) => {
    const line = Object.assign(document.createElement("p"), { className: "settings" });
    line.textContent = settings(all(".mno-controls", slide)[index]).join(";  ");
    controls.replaceWith(line);
  });
  for (const each of all(".mno-explorer button, .jupyter-widget-Accordion, style", copy)) each.remove();
  for (const each of all("[id]", copy)) each.removeAttribute("id");
  for (const each of all(".unseen", copy)) each.classList.remove("unseen");
  copy.classList.remove("current");
  copy.classList.add("still");
  return copy;
}

var overview = {
  // From the first answer that the class has not seen, only questions and explorers can be read.
  draw() {
    const secret = deck.slides.findIndex((slide, index) => index > deck.furthest && slide.matches(".answer"));
    const link = (href, text) => Object.assign(document.createElement("a"), { href, textContent: text });
    const others = document.createElement("p");
    others.append(...lessons.order.filter(([name]) => name !== lessons.name).map(
      ([name, title]) => link(encodeURIComponent(name), title),
    ));
    one("#overview").replaceChildren(...deck.slides.map((slide, index) => {
      const kind = ["question", "explorer", "answer"].find(name => slide.classList.contains(name));
      const veiled = secret >= 0 && index >= secret && !slide.matches(".question, .explorer");
      const name = kind === "answer" ? "" : slide.dataset.id.replaceAll("-", " ");
      const card = link(`${encodeURIComponent(lessons.name)}#${slide.dataset.id}`, `${index + 1}  ${name}`);
      const picture = Object.assign(document.createElement("div"), { className: "thumbnail", inert: true });
      if (!veiled) picture.append(still(slide));
      else if (kind !== "answer") picture.textContent = one(".section", slide).textContent;
      card.className = `card${veiled ? " veiled" : ""}`;
      if (kind) card.dataset.kind = kind;
      card.prepend(picture);
      return card;
    }), others);
    all("#overview .slide").forEach(slide => fit.slide(slide));
    all("#overview .card")[deck.index].focus();
  },

  action(key) {
    const links = all("#overview > a, #overview > p > a"), cards = all("#overview .card");
    const across = cards.filter(card => card.offsetTop === cards[0].offsetTop).length;
    const step = { ArrowRight: 1, ArrowLeft: -1, ArrowDown: across, ArrowUp: -across, Home: -Infinity, End: Infinity }[key];
    const place = Math.max(0, links.indexOf(document.activeElement));
    if (step) return () => links[Math.max(0, Math.min(links.length - 1, place + step))].focus();
    if (key === "Enter" || key === " ") return () => links[place].click();
  },
};

var handout = {
  // Formulas and explorers bring styles of their own.
  styles(page) {
    return all("style[id^=MJX], #deck style", page).flatMap(({ sheet }) => [...sheet.cssRules].map(rule => rule.cssText)).join("\n");
  },

  // The browser prints the host's page, so the lesson on show is copied into it.
  start() {
    if (lessons.host !== window) return;
    addEventListener("beforeprint", () => {
      const { deck, document: page } = lessons.showing;
      const style = document.createElement("style");
      if (page !== document) style.textContent = this.styles(page);
      const pages = Object.assign(document.createElement("div"), { id: "handout" });
      pages.append(style, ...deck.slides.map(still));
      one("#handout")?.remove();
      document.body.append(pages);
      all(".slide", pages).forEach(slide => fit.slide(slide));
    });
    addEventListener("afterprint", () => one("#handout")?.remove());
  },
};
