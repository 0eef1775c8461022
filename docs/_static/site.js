// Let the keyboard scroll what is too wide, and let a fold be named by its own words.
addEventListener("DOMContentLoaded", () => {
  for (const wide of document.querySelectorAll(".mno-table, div.math")) wide.tabIndex = 0;
  for (const fold of document.querySelectorAll("summary")) fold.removeAttribute("aria-label");
});
