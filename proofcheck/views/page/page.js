// The page is complete without this script, which only shows one case and one step at a time.
(() => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const [previous, next, position] = ["previous", "next", "position"].map((id) => document.getElementById(id));
  const STEPS = 7;
  let step = 1;

  function showStep(wanted) {
    step = Math.min(STEPS, Math.max(1, wanted));
    position.textContent = `Step ${step} of ${STEPS}`;
    previous.setAttribute("aria-disabled", step === 1);
    next.setAttribute("aria-disabled", step === STEPS);
    for (const part of all(".staged [data-step]")) {
      part.classList.toggle("later", part.dataset.step > step);
      part.classList.toggle("fresh", part.dataset.step == step && !part.matches(".sum, .legend"));
    }
    for (const picture of all(".staged")) picture.classList.toggle("unclassified", step < 3);
    for (const list of all(".steps")) {
      [...list.children].forEach((item, place) => item.classList.toggle("current", place + 1 === step));
    }
  }

  function showCase(chosen) {
    for (const chooser of all(".chooser")) chooser.selectedIndex = chosen;
    for (const one of all(".case")) {
      one.open = Number(one.dataset.case) === chosen;
      one.hidden = !one.open;
    }
  }

  function whilePointing(element, light) {
    for (const name of ["mouseover", "focus"]) element.addEventListener(name, () => light(true));
    for (const name of ["mouseout", "blur"]) element.addEventListener(name, () => light(false));
  }

  function reveal(hash) {
    const target = document.getElementById(decodeURIComponent(hash.slice(1)));
    const group = target?.closest(".group");
    if (group) group.open = true;
  }

  previous.addEventListener("click", () => showStep(step - 1));
  next.addEventListener("click", () => showStep(step + 1));
  document.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.target.closest("#the-playground")) return;
    if (event.target.matches(".chooser")) event.preventDefault();
    showStep(step + move);
  });
  for (const chooser of all(".chooser")) chooser.addEventListener("change", () => showCase(chooser.selectedIndex));
  for (const weight of all(".weight")) {
    const one = weight.closest(".case");
    whilePointing(weight, (on) => {
      for (const vertex of all(`.vertex[data-vertex="${weight.dataset.vertex}"]`, one)) vertex.classList.toggle("lit", on);
      if (on) one.querySelector(".says").textContent = weight.dataset.says;
    });
  }
  for (const node of all(".graph a")) {
    const edges = all("path", node.parentNode).filter((path) => Object.values(path.dataset).includes(node.dataset.id));
    whilePointing(node, (on) => edges.forEach((edge) => edge.classList.toggle("lit", on)));
  }
  for (const link of all('a[href^="#"]')) link.addEventListener("click", () => reveal(link.getAttribute("href")));

  // A picture wider than its frame starts at the theorem, not at its left edge.
  const centre = (frame) => {
    const top = frame.querySelector('[data-id="theorem-1"]')?.getBoundingClientRect();
    const box = frame.getBoundingClientRect();
    if (top) frame.scrollLeft += top.left + top.width / 2 - box.left - box.width / 2;
  };
  for (const frame of all("#the-graph .picture")) {
    centre(frame);
    frame.closest("details")?.addEventListener("toggle", () => centre(frame));
  }

  document.body.classList.add("scripted");
  for (const part of all(".controls, .with-script")) part.hidden = false;
  showCase(0);
  showStep(1);
})();
