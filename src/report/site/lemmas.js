// A picture of the lemmas that a metatheorem calls. It starts with the direct ones, and each opens.
'use strict';

const TOGGLE_WIDTH = 36;
const directLemmas = new Map();

// The lemmas that its clauses mention, through any definitions. The doubtful come first.
function lemmasOf(id) {
  if (directLemmas.has(id)) return directLemmas.get(id);
  const clauses = new Set(library.declarations[id].clauses);
  const found = new Set(clauses);
  for (const next of found) {
    const {kind, uses} = library.declarations[next];
    if (clauses.has(next) || !['family', 'object'].includes(kind)) uses.forEach(used => found.add(used));
  }
  directLemmas.set(id, [...found].filter(other => other !== id && totals.has(other)).sort((a, b) => doubtful.has(b) - doubtful.has(a)));
  return directLemmas.get(id);
}

// At any distance, the nearest first.
function allLemmasOf(start) {
  const found = new Set([start]);
  for (const id of found) for (const lemma of lemmasOf(id)) found.add(lemma);
  return [...found].slice(1);
}

function lemmaNode(id) {
  return {id, label: library.declarations[id].label, link: `#d${id}`, style: theoremStatus(id), children: []};
}

function toggle(node, x, y, redraw) {
  const isOpen = node.children.length > 0;
  const button = svg('g', {class: 'toggle', role: 'button', tabindex: 0, 'aria-expanded': isOpen, 'aria-label': `Lemmas of ${node.label}`},
    svg('rect', {x, y, width: TOGGLE_WIDTH, height: BOX.height, rx: 4}),
    svg('text', {x: x + TOGGLE_WIDTH / 2, y: y + 16}, isOpen ? '−' : `+${lemmasOf(node.id).length}`));
  const flip = () => {
    node.children = isOpen ? [] : lemmasOf(node.id).map(lemmaNode);
    redraw();
    node.button.focus();
  };
  button.addEventListener('click', flip);
  button.addEventListener('keydown', event => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    flip();
  });
  node.button = button;
  return button;
}

function lemmaPicture(start) {
  if (!totals.has(start) || lemmasOf(start).length === 0) return null;
  const root = {...lemmaNode(start), children: lemmasOf(start).map(lemmaNode)};
  const figure = html('figure', {});
  const redraw = () => figure.replaceChildren(treePicture(root, 'Lemmas', TOGGLE_WIDTH,
    (node, x, y) => node !== root && lemmasOf(node.id).length > 0 ? toggle(node, x, y, redraw) : null));
  redraw();
  const all = allLemmasOf(start);
  const item = id => [badge(theoremStatus(id)), ' ', link(id)];
  return [html('h2', {}, `Its lemmas (${number(root.children.length)} direct, ${number(all.length)} in all)`),
    html('p', {}, statusCounts(all, theoremStatus)), figure,
    all.length > root.children.length ?
      html('details', {}, html('summary', {}, 'A + opens the lemmas of a lemma. Or list them all'), section('All its lemmas', all, item, 'names')) : null,
    section('Lemmas that are assumed or unchecked', all.filter(id => totals.get(id).status !== 'checked'), item, 'names')];
}
