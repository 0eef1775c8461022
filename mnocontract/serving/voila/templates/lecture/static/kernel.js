// This lesson's kernel: its outputs as they arrive, word of its death, and its shutdown.
"use strict";

var kernel = {
  DEAD: "The Python kernel has stopped, so the controls no longer move the pictures.",
  GONE: "The server does not answer, so the controls do nothing. Start it again, then reload.",
  FAILED: "A cell of this lesson failed, so some slides may lack their results. Run the lesson in JupyterLab to see why.",
  LOST: "An explorer of this lesson did not start. Reload to try again.",
  trouble: "",
  stopped: false,

  get id() { return JSON.parse(one("#jupyter-config-data")?.textContent || "{}").kernelId; },
  get xsrf() { return document.cookie.match(/\b_xsrf=([^;]+)/)?.[1]; },

  start() {
    // The server refuses a shutdown that does not repeat this cookie, but Voilà never sets one.
    const secret = [...crypto.getRandomValues(new Uint8Array(16))].map(byte => byte.toString(16).padStart(2, "0"));
    if (!this.xsrf) document.cookie = `_xsrf=${secret.join("")}; path=${lessons.base}; SameSite=Strict`;
    // Voilà's own shutdown misses a page that is still loading, and a frame that is removed.
    addEventListener("beforeunload", event => event.stopImmediatePropagation());
    addEventListener("pagehide", () => this.stop());
    addEventListener("load", () => this.loaded());
  },

  // The page calls this right after the outputs of each code cell.
  ran(index, cells) {
    const outputs = document.currentScript.previousElementSibling;
    if (one(".failed", outputs)) this.say(this.FAILED);
    for (const text of all("pre", outputs)) {
      const before = text.previousElementSibling; // one `print` may arrive in pieces
      if (before?.matches(".printed") && text.matches(".printed")) before.append(...text.childNodes);
      if (!text.textContent) text.remove();
    }
    for (const output of all(".output", outputs)) output.spare = one("script", output).textContent; // for `redraw`
    one(`[cell-index="${index}"]`)?.append(...outputs.children);
    outputs.remove();
    one("#loading-note").textContent = `Running the lesson: ${Math.round((100 * index) / cells)}%`;
  },

  async loaded() {
    const until = async done => {
      while (!done() && !this.stopped) await new Promise(wake => setTimeout(wake, 50));
    };
    setInterval(() => this.ask(), 2000);
    setInterval(() => this.redraw(), 500);
    await until(() => window.jupyterapp && one("#typeset mjx-container"));
    const connection = window.jupyterapp?.widgetManager?.kernel;
    connection?.statusChanged.connect((_, status) => /restarting|dead/.test(status) && this.say(this.DEAD));
    const drawn = slide => one(".mno-picture, .failed", slide) || !one(".output", slide);
    const patience = Date.now() + 20000;
    await until(() => this.trouble || Date.now() > patience || all("#deck .explorer").every(drawn));
    // Fetch now what slides that are out of sight will need, since printing does not wait for it.
    const fonts = [...document.fonts].filter(font => font.family.includes("MJX")).map(font => font.load());
    const pictures = all("#deck img").filter(image => !image.complete).map(image => image.decode());
    await Promise.allSettled([...fonts, ...pictures]);
    for (const output of all("#deck .output")) {
      const alt = JSON.parse(output.spare ?? "{}").metadata?.["image/png"]?.alt; // which Jupyter drops
      for (const image of all("img:not([alt])", output)) image.alt = alt ?? "A picture from the lesson";
    }
    fit.lines();
    deck.finish();
    document.body.classList.add("ready");
    lessons.prepare();
  },

  // The widget manager looks for a model for two seconds, and does not look again after its last
  // wait. In a busy or hidden page that wait is long, and so it can report "model not found" for
  // a model that it has. Such an output, bare text in place of a widget, gets a second try.
  redraw() {
    for (const bare of all("#deck .output > .jupyter-widgets")) {
      if (bare.childElementCount || !bare.textContent.startsWith("Error")) continue;
      const output = bare.parentElement;
      if (!output.spare) {
        if (!this.trouble && !bare.told) this.say(this.LOST);
        bare.told = true;
        continue;
      }
      const renderer = jupyterapp.widgetManager.rendermime.createRenderer("application/vnd.jupyter.widget-view+json");
      renderer.addClass("jp-OutputArea-output");
      renderer.renderModel(JSON.parse(output.spare));
      output.spare = null;
      bare.remove();
      renderer.constructor.attach(renderer, output);
    }
  },

  async ask() {
    if (this.stopped || this.trouble === this.DEAD) return;
    const reply = await fetch(`${lessons.base}api/kernels/${this.id}`, { headers: { "X-XSRFToken": this.xsrf } }).catch(() => null);
    if (!reply) this.say(this.GONE);
    else if (!reply.ok) this.say(this.DEAD);
    else if (this.trouble === this.GONE) this.say("");
  },

  say(trouble) {
    if (this.stopped || trouble === this.trouble) return;
    this.trouble = trouble;
    one("#trouble span").textContent = trouble;
    one("#trouble").hidden = !trouble;
    document.body.classList.toggle("dead", [this.DEAD, this.GONE].includes(trouble));
  },

  stop() {
    if (this.stopped || !this.id) return;
    this.stopped = true;
    window.jupyterapp?.widgetManager?.kernel.dispose();
    const form = new URLSearchParams({ _xsrf: this.xsrf });
    lessons.host.navigator.sendBeacon(`${lessons.base}voila/api/shutdown/${this.id}`, form);
  },
};
