// The status of each metatheorem, and a picture of the lemmas that it calls.
'use strict';

const MOST_LEMMAS = 40;
const PREMISES = ['mode', 'theorem', 'unique', 'covers', 'worlds', 'terminates', 'total', 'reduces'];
const totals = new Map();  // the status of each family's last %total
const doubtful = new Set();  // what reaches a claim that is not proved

function indexTheorems() {
  for (const {directive, status, families} of library.claims) {
    if (directive === 'total') for (const id of families) totals.set(id, status);
    if (status !== 'checked' && PREMISES.includes(directive)) for (const id of families) doubtful.add(id);
  }
  const familyOf = new Map(library.declarations.flatMap(({id, clauses = []}) => clauses.map(clause => [clause, id])));
  for (const id of doubtful) {
    for (const user of library.declarations[id].users) doubtful.add(user);
    if (familyOf.has(id)) doubtful.add(familyOf.get(id));
  }
}

function theoremStatus(id) {
  return totals.get(id) !== 'checked' ? totals.get(id) : doubtful.has(id) ? 'conditional' : 'proved';
}

// The lemmas that its clauses mention, through any definitions. The doubtful come first.
function lemmasOf(id) {
  const found = new Set(library.declarations[id].clauses);
  for (const next of found) {
    const {kind, uses} = library.declarations[next];
    if (kind.startsWith('family-') || library.declarations[id].clauses.includes(next)) uses.forEach(used => found.add(used));
  }
  return [...found].filter(other => other !== id && totals.has(other)).sort((a, b) => doubtful.has(b) - doubtful.has(a));
}

// A column for each distance. Lemmas that are not proved are always drawn before those that are.
function lemmaPicture(start) {
  if (!totals.has(start)) return null;
  const distances = new Map([[start, 0]]);
  for (const [id, distance] of distances) {
    for (const lemma of lemmasOf(id)) if (!distances.has(lemma)) distances.set(lemma, distance + 1);
  }
  if (distances.size === 1) return null;
  const chosen = [...distances.keys()].sort((a, b) => doubtful.has(b) - doubtful.has(a)).slice(0, MOST_LEMMAS);
  const heights = [];
  const places = new Map(chosen.map(id => {
    const column = distances.get(id);
    heights[column] = (heights[column] ?? 0) + 1;
    return [id, {x: column * (BOX.column + 30) + 1, y: (heights[column] - 1) * BOX.row + 1}];
  }));
  const edges = chosen.flatMap(id => lemmasOf(id).filter(lemma => places.has(lemma)).map(lemma => {
    const [from, to] = [places.get(id), places.get(lemma)];
    const [x, y, toY] = [from.x + BOX.width, from.y + BOX.height / 2, to.y + BOX.height / 2];
    return to.x > from.x ? svg('path', {d: `M${x} ${y}C${x + 30} ${y} ${to.x - 30} ${toY} ${to.x} ${toY}`}) :
      svg('path', {class: 'sideways', d: `M${x} ${y}C${x + 25} ${y} ${to.x + BOX.width + 25} ${toY} ${to.x + BOX.width} ${toY}`});
  }));
  const boxes = chosen.map(id =>
    box({label: library.declarations[id].label, link: `#d${id}`, style: theoremStatus(id)}, places.get(id).x, places.get(id).y));
  const size = {width: heights.length * (BOX.column + 30), height: Math.max(...heights.filter(Boolean)) * BOX.row};
  const counts = groups([...distances.keys()].slice(1), theoremStatus).map(([status, all]) => [`${number(all.length)} `, badge(status), ' ']);
  return [html('h2', {}, `Its lemmas (${number(distances.size - 1)})`),
    html('figure', {}, svg('svg', {...size, role: 'img', 'aria-label': 'Lemmas'}, edges, boxes),
      html('figcaption', {}, counts, distances.size > chosen.length ? `Only the nearest ${chosen.length - 1} are drawn.` : null))];
}
