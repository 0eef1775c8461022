// The lecturer's own window. It has no script and no kernel: the host draws it, and hears its keys.
"use strict";

var presenter = {
  window: null,

  open() {
    this.window = open("", "presenter", "width=1100,height=700");
    if (!this.window) return lessons.showing.kernel.say("Allow pop-ups for this page, and press S again.");
    const page = this.window.document;
    page.title = "Notes";
    page.documentElement.lang = "en";
    page.head.append(...all("link[rel=stylesheet]").map(({ href }) => Object.assign(
      page.createElement("link"), { rel: "stylesheet", href },
    )));
    page.body.replaceChildren(one("#presenter").content.cloneNode(true));
    page.body.className = "presenter";
    this.window.onkeydown = event => this.hear(event);
    one("button", page).onclick = () => this.restart();
    one("form", page).oninput = ({ target }) => {
      target.original.value = target.value = target.value.replace(/\D/g, "");
      target.original.dispatchEvent(new Event("input", { bubbles: true }));
    };
    addEventListener("pagehide", () => this.window.close());
    if (!sessionStorage.getItem("began")) this.restart();
    this.ticking ??= setInterval(() => this.tick(), 500);
    this.drawn = null;
    this.draw();
  },

  // The clock starts at the present slide's place in the plan.
  restart() { sessionStorage.setItem("began", Date.now() - 60000 * this.planned()); },

  planned() {
    const { deck, lessons: its } = lessons.showing;
    this.before ??= new Map();
    if (!this.before.has(its.name)) this.before.set(its.name, this.reached ?? 0);
    this.reached = this.before.get(its.name) + Number(deck.slide.dataset.minute);
    return this.reached;
  },

  tick() {
    if (this.window.closed) return;
    const page = this.window.document, due = this.planned();
    const gone = Math.max(0, Date.now() - sessionStorage.getItem("began")) / 60000, late = Math.round(gone - due);
    const state = Math.abs(late) < 2 ? "on time" : `${Math.abs(late)} min ${late > 0 ? "behind" : "ahead"}`;
    const seconds = `${Math.floor(60 * (gone % 1))}`.padStart(2, "0");
    one("output", page).textContent = `${Math.floor(gone)}:${seconds}, planned ${Math.round(due)}: ${state}`;
    for (const box of all("form input", page)) box.value = box.original.value;
    this.draw();
  },

  draw() {
    if (!this.window || this.window.closed) return;
    const { deck, still, fit, document: source } = lessons.showing, page = this.window.document;
    const state = [lessons.showing.lessons.name, deck.slide.dataset.id, source.body.matches(".ready")].join();
    page.documentElement.dataset.theme = document.documentElement.dataset.theme;
    if (state === this.drawn) return;
    this.drawn = state;
    page.body.classList.toggle("ready", source.body.matches(".ready"));
    const slides = deck.slides, poll = one(".poll", deck.slide)?.dataset.poll;
    const about = kind => poll && slides.find(each => each.matches(kind) && one(".poll", each)?.dataset.poll === poll);
    const copy = node => (node ? [node.cloneNode(true)] : []);
    one("#formulas", page).textContent = handout.styles(source);
    one("#now", page).replaceChildren(still(deck.slide));
    const next = slides[deck.index + 1];
    one("#next", page).replaceChildren(next ? still(next) : one("footer", deck.slide).textContent || "The end");
    one("#answer", page).replaceChildren(...copy(about(".answer") && one(".verdict .prose", about(".answer"))));
    one(".notes", page).replaceChildren(...[...deck.notes.children].flatMap(copy));
    one("form", page).replaceChildren(...(about(".question") ? lessons.showing.hands.boxes(about(".question")) : []).map(
      original => Object.assign(original.cloneNode(), { original, placeholder: original.dataset.name }),
    ));
    for (const slide of all(".slide", page)) fit.slide(slide);
  },

  hear(event) {
    const { key, target } = event, boxes = all("form input", this.window.document);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (boxes.includes(target) ? ["Enter", " ", ","].includes(key) : /^\d$/.test(key)) {
      const next = hands.after(boxes, target);
      if (boxes.includes(target)) event.preventDefault();
      target.blur();
      next?.focus();
      return next?.select();
    }
    const paging = /^(Page.*|F5)$/.test(key), free = !target.closest("input, button");
    if (!paging && !(free && /^(Arrow(Left|Right)| |Home|End|[beE.])$/.test(key))) return;
    event.preventDefault();
    if (key !== "F5") lessons.showing.keys.action(key, event.shiftKey)();
  },
};
