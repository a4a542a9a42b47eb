// Runs the construction. Steps 1 to 5, the sort keys and the sums are the exported definitions of claims/.
// Only the free choices of steps 6 and 7 are made here.
const upTo = (count) => Array.from({ length: Math.max(0, count) }, (_, n) => n);
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);

const OPERATORS = {
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b, neg: (a) => 0 - a,
  "=": (a, b) => a === b, "<": (a, b) => a < b, "<=": (a, b) => a <= b, "<=>": (a, b) => a === b,
  floor: Math.floor, not: (a) => !a, true: () => true, false: () => false,
};

// `given` has the functions that no definition fixes.
function evaluator(definitions, given) {
  const known = new Map();
  function call(name, ...args) {
    const signature = `${name}/${args.length}`, key = `${signature} ${args}`;
    if (signature in given) return given[signature](...args);
    if (!known.has(key)) {
      const { params, body } = definitions[signature];
      known.set(key, value(body, Object.fromEntries(params.map((param, place) => [param, args[place]]))));
    }
    return known.get(key);
  }
  function value(term, at = {}) {
    if (!Array.isArray(term)) return typeof term === "string" ? at[term] : term;
    const [op, ...args] = term, of = (arg) => value(arg, at);
    if (op === "if") return of(args[of(args[0]) ? 1 : 2]);
    if (op === "and") return args.every(of);
    if (op === "or") return args.some(of);
    if (op === "=>") return !of(args[0]) || of(args[1]);
    return op in OPERATORS ? OPERATORS[op](...args.map(of)) : call(op.split("/")[0], ...args.map(of));
  }
  return { call, value };
}

// `shuffled` makes the free choices. If it leaves a list as it is, they are those of `proofcheck label`.
function construct(data, counts, change = "", shuffled = (list) => list) {
  const r = total(counts), m = r + counts.length - 1, labels = new Map(), last = new Map();
  const { call, value } = evaluator({ ...data.definitions, ...data.changes[change] }, {
    "m/0": () => m,
    "r/0": () => r,
    "d/1": (i) => (counts[i - 1] ?? 0) - (i === 1) - (i === counts.length && i < k), // each end of the path is a leaf
    "last/1": (i) => last.get(i),
    "phi/2": (i, a) => labels.get(`${i} ${a}`),
  });
  const k = call("k"), k1 = call("k1"), k2 = call("k2"), path = upTo(k + 1);
  const sorted = (kind, key) => shuffled(path.filter((i) => call(kind, i))).sort((i, j) => call(key, i) - call(key, j));

  const lights = sorted("light", "key6");
  lights.forEach((i, t) => labels.set(`${i} 0`, k2 - t));
  const unused = shuffled(upTo(m - k - lights.length).map((n) => k1 + 1 + n));
  for (const i of path.filter((i) => call("loaded", i))) {
    const edges = shuffled(upTo(call("d", i)));
    last.set(i, edges.pop());
    for (const a of edges) labels.set(`${i} ${a}`, unused.shift());
  }
  const loadeds = sorted("loaded", "key7");
  unused.sort((a, b) => a - b).forEach((label, t) => labels.set(`${loadeds[t]} ${last.get(loadeds[t])}`, label));

  // Each vertex but u_0 comes with the edge towards u_0.
  const vertices = upTo(m + 1).map((v) => {
    const [host, slot] = v > k ? [call("host", v), call("slot", v)] : [v - 1];
    return {
      name: v > k ? `v${host}_${slot}` : `u${v}`,
      host,
      kind: ["leaf", "light", "bare", "loaded"].find((kind) => call(kind, v)),
      sum: call("os", v),
      label: v && call("edge_label", v),
      entered: v > 0 && (v > k ? !call("inward", host, slot) : call("forward", host)),
    };
  });
  return { m, k, k1, k2, vertices, lights, loadeds, call, value };
}
