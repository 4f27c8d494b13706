const input = document.getElementById("word");
const written = (label) => label.replace("␣", " ").replace("%?", "?");

// Follows all arcs with `label` from `states`, and notes the edges taken.
function follow(graph, states, label, taken) {
  const next = new Set();
  graph.edges.forEach(([from, to, labels], edge) => {
    if (states.has(from) && labels.includes(label)) {
      next.add(to);
      taken.add(edge);
    }
  });
  return next;
}

function closure(graph, states, taken) {
  for (let size = 0; size < states.size; ) {
    size = states.size;
    follow(graph, states, "ε", taken).forEach((state) => states.add(state));
  }
  return states;
}

function light(figure) {
  const graph = JSON.parse(figure.dataset.graph);
  const labels = graph.edges.flatMap((edge) => edge[2]).filter((label) => label !== "ε" && label !== "?");
  labels.sort((a, b) => b.length - a.length);
  const taken = new Set();
  let states = closure(graph, new Set([0]), taken);
  for (let rest = input.value; rest; ) {
    const known = labels.find((label) => rest.startsWith(written(label)));
    rest = rest.slice((known ? written(known) : [...rest][0]).length);
    states = closure(graph, follow(graph, states, known ?? "?", taken), taken);
  }
  const passed = new Set([...taken].map((edge) => graph.edges[edge][0]));
  for (const path of figure.querySelectorAll("[data-edge]")) {
    path.classList.toggle("passed", taken.has(Number(path.dataset.edge)));
  }
  for (const circle of figure.querySelectorAll("[data-state]")) {
    circle.classList.toggle("passed", passed.has(Number(circle.dataset.state)));
    circle.classList.toggle("current", states.has(Number(circle.dataset.state)));
  }
  const isAccepted = [...states].some((state) => graph.finals[state]);
  figure.querySelector("figcaption").textContent = `“${input.value}” is ${isAccepted ? "accepted" : "rejected"}.`;
}

const lightAll = () => document.querySelectorAll("figure").forEach(light);
input.addEventListener("input", lightAll);
lightAll();
