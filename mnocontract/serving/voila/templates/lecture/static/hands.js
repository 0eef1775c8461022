// The show of hands, before and after talking: typed on a question's slide, shown beside its
// answer, and kept over a reload.
"use strict";

var hands = {
  // The first vote's boxes, and then the second's.
  boxes(root) { return [...all("input.first", root), ...all("input.second", root)]; },

  start() {
    for (const poll of all("#deck .question .poll")) {
      const boxes = this.boxes(poll), key = `hands ${lessons.name} ${poll.dataset.poll}`;
      JSON.parse(sessionStorage.getItem(key) ?? "[]").forEach((count, index) => {
        if (boxes[index]) boxes[index].value = count;
      });
      poll.addEventListener("input", ({ target }) => {
        target.value = target.value.replace(/\D/g, "");
        sessionStorage.setItem(key, JSON.stringify(boxes.map(box => box.value)));
        this.draw(poll);
      });
      poll.addEventListener("focusin", ({ target }) => target.select?.());
      this.draw(poll);
    }
  },

  draw(question) {
    const answer = all("#deck .answer .poll").find(each => each.dataset.poll === question.dataset.poll);
    const votes = ["first", "second"].map(vote => all(`input.${vote}`, question).map(box => Number(box.value)))
      .filter(counts => counts.some(Boolean));
    answer?.classList.toggle("counted", votes.length > 0);
    [...((votes.length && answer?.children) || [])].forEach((option, index) => {
      const shares = votes.map(counts => Math.round((100 * counts[index]) / counts.reduce((a, b) => a + b)));
      one(".count", option).textContent = `${votes.map(counts => counts[index]).join(" → ")} (${shares.at(-1)}%)`;
      option.style.setProperty("--share", `${shares.at(-1)}%`);
      option.style.setProperty("--before", `${shares.at(-2) ?? 0}%`);
    });
  },

  // The box after the one in use, within its vote. From none, the first box of the next vote.
  after(boxes, box) {
    const half = boxes.length / 2, place = boxes.indexOf(box);
    if (place < 0) return boxes[boxes.slice(0, half).some(each => each.value) ? half : 0];
    return (place + 1) % half ? boxes[place + 1] : undefined;
  },

  next() {
    const boxes = this.boxes(deck.slide), next = this.after(boxes, document.activeElement);
    if (next) next.focus();
    else if (boxes.length) document.activeElement.blur();
  },
};
