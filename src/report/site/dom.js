// Builds elements. A library's text only ever becomes a text node, never markup.
'use strict';

const PAGE_SIZE = 50;

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child !== null) node.append(child);
  return node;
}

function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

function number(value) {
  return value.toLocaleString('en');
}

function badge(status) {
  return html('span', {class: `badge ${status.replaceAll(' ', '-')}`}, status);
}

function tableRow(cells) {
  return html('tr', {}, cells.map(cell => typeof cell === 'number' ?
    html('td', {class: 'number'}, number(cell)) : html('td', {}, cell)));
}

function table(headings, rows) {
  return html('table', {}, html('tr', {}, headings.map(text => html('th', {}, text))), rows.map(tableRow));
}

// Adds the first items to the list, and returns a button that adds more.
function paged(list, items, render, first = PAGE_SIZE) {
  const more = html('button', {});
  let shown = 0;
  const grow = () => {
    const next = items.slice(shown, shown * 2 + first);
    fill(list, {}, next.map(item => render(item)));
    shown += next.length;
    more.textContent = `Show more (${number(items.length - shown)} left)`;
    more.hidden = shown === items.length;
  };
  more.addEventListener('click', grow);
  grow();
  return more;
}

function heading(title, items) {
  return html('h2', {}, `${title} (${number(items.length)})`);
}

// A titled list that shows a page of its items at a time; nothing if it has none.
function section(title, items, render, style = '') {
  if (items.length === 0) return null;
  const list = html('ul', {class: style});
  return html('section', {}, heading(title, items), list, paged(list, items, item => html('li', {}, render(item))));
}

// The same as a table, under a count of each status.
function statusTable(title, headings, items, statusOf, cellsOf, first = PAGE_SIZE) {
  if (items.length === 0) return null;
  const rows = fill(table(['Status', ...headings], []), {class: 'wide'}, []);
  return html('section', {}, heading(title, items), html('p', {}, statusCounts(items, statusOf)), rows,
    paged(rows, items, item => tableRow([badge(statusOf(item)), ...cellsOf(item)]), first));
}

function statusCounts(items, statusOf) {
  return groups(items, statusOf).map(([status, all]) => [`${number(all.length)} `, badge(status), ' ']);
}

// [key, items] pairs, the largest group first.
function groups(items, keyOf) {
  const byKey = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!byKey.has(key)) byKey.set(key, []);
    byKey.get(key).push(item);
  }
  return [...byKey].sort((a, b) => b[1].length - a[1].length);
}
