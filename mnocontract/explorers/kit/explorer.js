// Runs when an explorer enters the page. `this` is its <style>. It adds what ipywidgets leaves out.
const box = this.closest(".mno-explorer"), kernel = this.dataset.kernel;
if (!box || box.prepared) return;
Object.assign(box, { prepared: true, kernel });

const name = () => {
  for (const handle of box.querySelectorAll("[role=slider]:not([aria-label])")) {
    const label = handle.closest(".widget-slider").querySelector("label");
    if (label?.textContent) handle.setAttribute("aria-label", label.textContent);
  }
  for (const picture of box.querySelectorAll(".mno-picture")) picture.alt = picture.title;
  // A screen reader announces a change only inside an element that stays in the page.
  for (const line of box.querySelectorAll(".mno-readout, .mno-ask .widget-html")) line.ariaLive = "polite";
  for (const button of box.querySelectorAll(".widget-toggle-button")) {
    button.ariaPressed = button.matches(".mod-active");
  }
};
new MutationObserver(name).observe(box, { childList: true, subtree: true, attributeFilter: ["class"] });
name();

// A server that limits its kernels must know which lessons are on the screen.
const tab = box.closest(".jp-NotebookPanel"), config = document.getElementById("jupyter-config-data");
const address = config && JSON.parse(config.textContent).mnocontractInUse;
if (tab && address) {
  clearInterval(tab.reporting);
  tab.reporting = setInterval(async () => {
    if (!tab.isConnected) clearInterval(tab.reporting);
    if (document.hidden || !tab.checkVisibility({ visibilityProperty: true }) || !tab.offsetHeight) return;
    const headers = { "X-XSRFToken": document.cookie.match(/\b_xsrf=([^;]+)/)?.[1] };
    const reply = await fetch(`${address}/${kernel}?no_track_activity=1`, { method: "POST", headers })
      .then(each => each.json()).catch(() => ({}));
    for (const each of tab.querySelectorAll(".mno-explorer")) {
      each.classList.toggle("mno-gone", reply.running === false || (each.kernel ?? kernel) !== kernel);
    }
  }, 2000);
}
