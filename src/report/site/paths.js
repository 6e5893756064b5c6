// What a declaration rests on, and a picture of the shortest paths there.
'use strict';

const STANDINGS = ['revoked', 'assumed', 'stale', 'untrusted', 'confirmed', 'holds'];
const MOST_LEAVES = 30;
const BOX = {width: 220, height: 24, gap: 30, row: 32, letters: 28};

// Maps each declaration reached to the one before it. A family stands for its clauses too.
function reach(start) {
  const family = library.declarations[start].kind.startsWith('family');
  const parents = new Map([[start, null]]);
  for (const id of parents.keys()) {
    const {uses, clauses = []} = library.declarations[id];
    for (const next of family ? uses.concat(clauses) : uses) {
      if (!parents.has(next)) parents.set(next, id);
    }
  }
  return parents;
}

function byConcern(verdicts) {
  return verdicts.sort((a, b) => STANDINGS.indexOf(a.standing) - STANDINGS.indexOf(b.standing));
}

// Each with the nearest declaration that asked for it, the most worrying first.
function verdictsReached(parents) {
  const found = new Map();
  for (const asker of parents.keys()) {
    for (const id of library.declarations[asker].verdicts ?? []) {
      if (!found.has(id)) found.set(id, {...library.verdicts[id], asker});
    }
  }
  return byConcern([...found.values()]);
}

// A leaf stands for the verdicts of one sort that one declaration asked for.
function pathTree(start, parents, verdicts) {
  const nodes = new Map();
  const nodeFor = id => {
    if (!nodes.has(id)) {
      nodes.set(id, {label: library.declarations[id].label, link: `#d${id}`, children: []});
      if (id !== start) nodeFor(parents.get(id)).children.push(nodes.get(id));
    }
    return nodes.get(id);
  };
  const leaves = groups(verdicts, v => JSON.stringify([v.asker, v.predicate, v.standing]))
    .map(([, group]) => ({...group[0], count: group.length}));
  for (const {asker, predicate, standing, count} of byConcern(leaves).slice(0, MOST_LEAVES)) {
    const label = `${count > 1 ? count + '× ' : ''}${predicate}: ${standing}`;
    nodeFor(asker).children.push({label, style: standing, children: []});
  }
  return {root: nodeFor(start), omitted: Math.max(0, leaves.length - MOST_LEAVES)};
}

function box({label, link, style = ''}, x, y) {
  const letters = [...label];
  const text = letters.length > BOX.letters ? letters.slice(0, BOX.letters - 1).join('') + '…' : label;
  return svg(link ? 'a' : 'g', {class: style, ...link && {href: link}}, svg('title', {}, label),
    svg('rect', {x, y, width: BOX.width, height: BOX.height, rx: 4}), svg('text', {x: x + 8, y: y + 16}, text));
}

// `beside` draws what follows a node's box, in a space of this width.
function treePicture(root, title, space = 0, beside = () => null) {
  const pitch = BOX.width + space + BOX.gap;
  const shapes = [];
  let rows = 0;
  let columns = 0;
  // A node shares the row of its first child. Returns that row's top.
  const draw = (node, column) => {
    const tops = node.children.map(child => draw(child, column + 1));
    const x = column * pitch + 1;
    const y = tops[0] ?? rows++ * BOX.row + 1;
    columns = Math.max(columns, column + 1);
    for (const top of tops) {
      const d = `M${x + BOX.width} ${y + BOX.height / 2}H${x + pitch - BOX.gap / 2}V${top + BOX.height / 2}H${x + pitch}`;
      shapes.push(svg('path', {d}));
    }
    shapes.push(box(node, x, y), beside(node, x + BOX.width, y));
    return y;
  };
  draw(root, 0);
  return svg('svg', {width: columns * pitch, height: rows * BOX.row, role: 'group', 'aria-label': title}, shapes);
}

function pathPicture(start, parents, verdicts) {
  const {root, omitted} = pathTree(start, parents, verdicts);
  return html('figure', {}, treePicture(root, 'Paths to verdicts'),
    omitted > 0 ? html('figcaption', {}, `${number(omitted)} more paths are not drawn.`) : null);
}
