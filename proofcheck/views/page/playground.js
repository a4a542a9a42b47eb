// Draws what `construct` gives, and follows the student's edits. Typed text reaches the page only as numbers.
(() => {
  const data = JSON.parse(document.getElementById("definitions").textContent);
  const part = (name) => document.getElementById(`play-${name}`);
  const signed = (n) => String(n).replace("-", "−");
  const named = ({ name }) => `<i>${name[0]}</i><sub>${name.slice(1).replace("_", ",")}</sub>`;
  const listed = (items) => items.join(", ") || "none";
  let counts = [], seed = 0;

  // The same seed gives the same choices, so that moving between steps changes nothing.
  function shuffler(state) {
    const next = () => (state = (state * 48271) % 2147483647);
    return (list) => (state ? list.map((item) => [next(), item]).sort((a, b) => a[0] - b[0]).map(([, item]) => item) : list);
  }

  const line = (...points) => `<polyline fill="none" points="${points.join(" ")}"/>`;
  const label = (vertex, x, y) => `<text class="label" x="${x}" y="${y}">${vertex.label}</text>`;
  function arrowhead([x0, y0], [x1, y1]) {
    const angle = (Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI;
    return `<polygon points="0,0 -10,4 -10,-4" transform="translate(${x1},${y1}) rotate(${angle})"/>`;
  }

  function node(vertex, x, y, size, step, sumAt) {
    const name = size > 20 ? `<text x="${x}" y="${y + 4}"><tspan font-style="italic">u</tspan><tspan dy="4" font-size="12">${vertex.name.slice(1)}</tspan></text>` : "";
    const box = vertex.collides ? `<rect class="marked" x="${x - 18}" y="${sumAt - 14}" width="36" height="19" rx="3" fill="none"/>` : "";
    const sum = `${box}<text class="sum${vertex.collides ? " marked" : ""}" x="${x}" y="${sumAt}">${signed(vertex.sum)}</text>`;
    return `<g class="vertex ${step < 3 ? "leaf" : vertex.kind}"><rect x="${x - size / 2}" y="${y - size / 2}" width="${size}" height="${size}" rx="${size / 2}"/>${name}</g>${step === 7 ? sum : ""}`;
  }

  // One small picture for each path vertex, so that the path breaks into lines as text does.
  // A path edge so lies in two pictures. Its arrowhead and its label each go in the one where they fall.
  function cell(run, i, step) {
    const leavesAt = (host) => run.vertices.slice(run.k + 1).filter((leaf) => leaf.host === host);
    const half = (host) => Math.max(1, leavesAt(host).length) * 19;
    const vertex = run.vertices[i], leaves = leavesAt(i), left = i ? 30 : 0, x = left + half(i), width = x + half(i);
    let svg = "";
    if (i) {
      const middle = (x - half(i - 1)) / 2, ends = [[0, 42], [x - 17, 42]];
      svg += line(...ends) + (step >= 4 && vertex.entered ? arrowhead(...ends) : "");
      if (step >= 2 && middle >= 0) svg += label(vertex, middle, 33);
    }
    if (i < run.k) {
      const next = run.vertices[i + 1], middle = (x + width + 30 + half(i + 1)) / 2, ends = [[width, 42], [x + 17, 42]];
      svg += line(...ends) + (step >= 4 && !next.entered ? arrowhead(...ends) : "");
      if (step >= 2 && middle < width) svg += label(next, middle, 33);
    }
    leaves.forEach((leaf, a) => {
      const at = left + 19 + 38 * a, bend = [at, 76], foot = [at, 116], reach = 17 / Math.hypot(at - x, 34);
      // Many arrowheads would merge at the vertex, so those of a wide fan stand where its edges bend.
      const isWide = leaves.length > 4, top = isWide ? [x, 59] : [x + (at - x) * reach, 42 + 34 * reach];
      svg += line(top, bend, foot);
      if (step >= 5) svg += leaf.entered ? arrowhead(bend, foot) : isWide ? arrowhead(foot, bend) : arrowhead(bend, top);
      if (step >= (vertex.kind === "light" ? 6 : 7)) svg += label(leaf, at + 12, isWide ? 101 : 96);
      svg += node(leaf, at, 125, 18, step, 151);
    });
    const height = leaves.length ? 158 : 64;
    return `<svg class="drawing" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${svg}${node(vertex, x, 42, 34, step, 18)}</svg>`;
  }

  function done(run, step) {
    const { m, k, k1, k2, vertices, call } = run, path = vertices.slice(0, k + 1), legs = vertices.slice(k + 1);
    const ofKind = (kind) => listed(path.filter((vertex) => vertex.kind === kind).map(named));
    const order = (places, weight) => listed(places.map((i) => `${named(vertices[i])} (weight so far ${call(weight, i)})`));
    return [
      () => `Here <i>m</i> = ${m}, <i>k</i><sub>1</sub> = ${k1} and <i>k</i><sub>2</sub> = ${k2}.`,
      () => `Along the path: ${listed(path.slice(1).map((vertex) => vertex.label))}.`,
      () => `Light: ${ofKind("light")}. Bare: ${ofKind("bare")}. Loaded: ${ofKind("loaded")}.`,
      () => path.map((vertex, i) => (i ? (vertex.entered ? " → " : " ← ") : "") + named(vertex)).join(""),
      () => `Arcs: ${listed(legs.map((leaf) => `${named(vertices[leaf.host])} ${leaf.entered ? "→" : "←"} ${named(leaf)}`))}.`,
      () => `In order: ${order(run.lights, "w_P")}.`,
      () => `In order: ${order(run.loadeds, "w'")}.`,
    ][step - 1]();
  }

  function stretch(run, kind, ends) {
    const [low, high = Infinity] = ends.map((end) => run.value(end)), weight = (vertex) => Math.abs(vertex.sum);
    const marks = run.vertices.filter((vertex) => vertex.kind === kind).sort((a, b) => weight(a) - weight(b)).map((vertex) => {
      const strays = weight(vertex) < low || weight(vertex) > high;
      return `<span class="mark${vertex.collides ? " collides" : ""}${strays ? " strays" : ""}"><b>${strays ? `(${weight(vertex)})` : weight(vertex)}</b><span class="dot ${kind}"></span>${named(vertex)}</span>`;
    });
    return `<div class="range"><b>${kind}</b><div class="marks">${marks.join("")}</div>from ${low}${high < Infinity ? ` to ${high}` : ""}</div>`;
  }

  function draw() {
    const step = Number(part("step").value), run = construct(data, counts, part("change").value, shuffler(seed));
    for (const vertex of run.vertices) vertex.collides = run.vertices.some((other) => other !== vertex && other.sum === vertex.sum);
    const first = run.vertices.find((vertex) => vertex.collides), same = run.vertices.filter((vertex) => vertex.sum === first?.sum);
    part("picture").innerHTML = upTo(run.k + 1).map((i) => cell(run, i, step)).join("");
    part("position").textContent = step;
    [...part("steps").children].forEach((item, place) => {
      item.hidden = place + 1 !== step;
      item.querySelector(".done").innerHTML = done(run, place + 1);
    });
    part("line").innerHTML = data.ranges.map(([kind, ends]) => stretch(run, kind, ends)).join("");
    part("verdict").className = first ? "problem" : "verdict";
    part("verdict").innerHTML = first
      ? `✗ Not antimagic: ${same.map(named).join(" and ")} collide, with the sum ${signed(first.sum)}.`
      : `✓ Antimagic: all ${run.m + 1} oriented sums differ.`;
    const breaking = part("change").selectedOptions[0].dataset.breaks;
    part("break").hidden = !breaking || Boolean(first);
    part("note").hidden = !part("change").value;
  }

  function problemWith(wanted) {
    if (!wanted.length || !wanted.every((count) => Number.isInteger(count) && count >= 0)) return "Type whole numbers with commas, such as 2,0,3.";
    if (!wanted[0] || !wanted.at(-1)) return "The first and the last spine vertex each need a leaf.";
    const m = total(wanted) + wanted.length - 1;
    return m < 2 ? "A caterpillar has at least two edges." : m > data.mostEdges ? `This takes up to ${data.mostEdges} edges.` : "";
  }

  function edit(wanted, typed = false) {
    part("problem").textContent = problemWith(wanted);
    if (part("problem").textContent) return;
    counts = wanted;
    if (!typed) part("counts").value = counts.join(",");
    const focused = document.activeElement.id;
    part("spine").innerHTML = counts.map((count, i) => `<span class="counter">`
      + `<button type="button" id="play-more-${i}" data-at="${i}" data-by="1" aria-label="Add a leaf at spine vertex ${i + 1}">+</button>${count}`
      + `<button type="button" id="play-fewer-${i}" data-at="${i}" data-by="-1" aria-label="Remove a leaf at spine vertex ${i + 1}">−</button></span>`).join("");
    if (focused) document.getElementById(focused)?.focus();
    draw();
  }

  const parsed = (text) => text.normalize("NFKC").replace(/^[\s[(]+|[\s\]),;]+$/g, "").split(/\s*[,;]\s*|\s+/).map((word) => (/^\d+$/.test(word) ? Number(word) : NaN));
  part("counts").addEventListener("input", () => edit(parsed(part("counts").value), true));
  part("spine").addEventListener("click", ({ target: { dataset } }) => {
    if (dataset.by) edit(counts.map((count, i) => Math.max(0, count + (i === Number(dataset.at)) * dataset.by)));
  });
  part("longer").addEventListener("click", () => edit([...counts, 1]));
  part("shorter").addEventListener("click", () => counts.length > 1 && edit([...counts.slice(0, -2), Math.max(counts.at(-2), counts.length > 2 ? 1 : 2)]));
  part("again").addEventListener("click", () => { seed = 1 + Math.floor(Math.random() * 2e9); draw(); });
  part("break").addEventListener("click", () => {
    const breaking = parsed(part("change").selectedOptions[0].dataset.breaks);
    const collides = (tried) => {
      const { m, vertices } = construct(data, breaking, part("change").value, shuffler(tried));
      return new Set(vertices.map((vertex) => vertex.sum)).size <= m;
    };
    seed = upTo(2000).find(collides) ?? 0;
    part("step").value = 7;
    edit(breaking);
    part("change").focus();
  });
  for (const name of ["change", "step"]) part(name).addEventListener("input", draw);
  edit(parsed(part("counts").value));
})();
