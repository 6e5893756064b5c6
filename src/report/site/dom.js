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
  return html('span', {class: `badge ${status}`}, status);
}

function table(headings, rows) {
  return html('table', {}, html('tr', {}, headings.map(text => html('th', {}, text))),
    rows.map(row => html('tr', {}, row.map(cell => typeof cell === 'number' ?
      html('td', {class: 'number'}, number(cell)) : html('td', {}, cell)))));
}

// A titled list that shows a page of its items at a time; nothing if it has none.
function section(title, items, render, style = '') {
  if (items.length === 0) return null;
  const list = html('ul', {class: style});
  const more = html('button', {});
  const grow = () => {
    const shown = list.children.length;
    fill(list, {}, items.slice(shown, shown * 2 + PAGE_SIZE).map(item => html('li', {}, render(item))));
    more.textContent = `Show more (${number(items.length - list.children.length)} left)`;
    more.hidden = list.children.length === items.length;
  };
  more.addEventListener('click', grow);
  grow();
  return html('section', {}, html('h2', {}, `${title} (${number(items.length)})`), list, more);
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
