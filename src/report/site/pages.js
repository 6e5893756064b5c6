// The pages: the overview (#), a declaration (#d12), a file (#f3), a solver's proof (#p7) and a search (#qplus).
'use strict';

let library;
const texts = new Map();  // promises, by chunk
const waiting = new Map();

function receiveIndex(index) {
  // A report of solvers' proofs alone has no library.
  library = {declarations: [], files: [], claims: [], postulates: [], verdicts: {}, ...index};
  library.proofs.forEach((proof, row) => Object.assign(proof, {row}));
  library.declarations.forEach((declaration, id) => Object.assign(declaration, {id, users: []}));
  for (const {id, uses} of library.declarations) {
    for (const used of uses) library.declarations[used].users.push(id);
  }
  indexTheorems();
  document.getElementById('home').textContent = `lfdb · ${library.library ?? 'proofs'}`;
  const box = document.getElementById('search');
  box.addEventListener('input', () => {
    const hash = '#q' + encodeURIComponent(box.value);
    location.hash.startsWith('#q') ? location.replace(hash) : location.assign(hash);
  });
  addEventListener('hashchange', show);
  show();
}

function receiveText({first, items}) {
  waiting.get(first / library.chunkSize)(items);
}

async function textOf(id) {
  const chunk = Math.floor(id / library.chunkSize);
  if (!texts.has(chunk)) {
    texts.set(chunk, new Promise(resolve => waiting.set(chunk, resolve)));
    document.head.append(html('script', {src: `lfdb-text-${chunk}.js`}));
  }
  return (await texts.get(chunk))[id % library.chunkSize];
}

function link(id, key = 'label') {
  return html('a', {href: `#d${id}`}, library.declarations[id][key]);
}

// The parts are text and the numbers of constants, in turn.
function linked(parts) {
  return parts.map((part, i) => i % 2 === 1 ? link(part, 'name') : part);
}

function statement(id) {
  const block = html('pre', {}, library.declarations[id].label);
  textOf(id).then(({text}) => {
    block.replaceChildren();
    fill(block, {}, linked(text));
  });
  return block;
}

function verdictDetails(verdict) {
  const context = verdict.context.map(([name, type]) => `${name} : ${type}`).join(', ');
  const facts = [`#${verdict.id}`, verdict.oracle, verdict.date, verdict.remark, verdict.evidence,
    verdict.certified && 'the kernel has checked that proof', verdict.origin && `merged from ${verdict.origin}`].filter(Boolean);
  return [html('pre', {class: 'judgement'}, verdict.subject || '?', html('small', {}, ` : ${verdict.type}`, context && `\nwhere ${context}`)),
    html('small', {}, facts.join(' · '))];
}

function verdictItem(verdict) {
  return [badge(verdict.standing), ' ', html('b', {}, verdict.predicate), ' in ', link(verdict.asker),
    verdict.asker === library.verdicts[verdict.id].asker ? `, line ${verdict.line}` : null, verdictDetails(verdict)];
}

function claimItem(claim) {
  return [badge(claim.status), ' ', html('code', {}, claim.text), ' ', claim.families.slice(0, 1).map(id => link(id))];
}

function postulateItem({kind, id, text, file}) {
  return [html('b', {}, kind), ' ', link(id), ' : ', html('code', {}, text), ' ', html('small', {}, file)];
}

function verdictSummary(verdicts) {
  if (verdicts.length === 0) return null;
  return table(['Standing', 'Predicate', 'Oracle', 'Verdicts'],
    groups(verdicts, v => JSON.stringify([v.standing, v.predicate, v.oracle]))
      .map(([, all]) => [badge(all[0].standing), all[0].predicate, all[0].oracle, all.length]));
}

function overview() {
  if (library.library === undefined) return proofTable(library.proofs);
  const verdicts = byConcern(Object.values(library.verdicts));
  const standing = (...names) => verdicts.filter(v => names.includes(v.standing)).length;
  const claims = status => library.claims.filter(claim => claim.status === status);
  const tile = (count, label, style) =>
    html('div', {class: count > 0 ? style : ''}, html('b', {}, number(count)), label);
  return [
    html('h1', {}, `Library ${library.library}, snapshot ${library.snapshot}`),
    library.failed ? html('p', {class: 'notice'}, `A later check failed, at ${library.failed}.`) : null,
    library.unfinished ? html('p', {class: 'notice'}, `A later check had not ended, since ${library.unfinished}.`) : null,
    proofTable(library.proofs),
    theoremTable(),
    unprovedFamilies(),
    html('h2', {}, 'The whole library'),
    html('div', {class: 'tiles'},
      tile(library.declarations.length, 'declarations checked by the kernel', 'holds'),
      tile(standing('holds', 'confirmed'), 'verdicts given by an oracle', 'holds'),
      tile(standing('assumed') + claims('assumed').length, 'steps and claims assumed', 'assumed'),
      tile(library.postulates.length, 'postulates', 'assumed'),
      tile(standing('revoked', 'stale', 'untrusted'), 'verdicts revoked, stale or untrusted', 'revoked'),
      tile(claims('checked').length, 'claims proved', 'holds'),
      tile(claims('unchecked').length, 'claims not checked', 'unchecked')),
    verdictSummary(verdicts),
    library.claims.length > 0 ? table(['Status', 'Directive', 'Claims'],
      groups(library.claims, c => `${c.status} ${c.directive}`)
        .map(([, all]) => [badge(all[0].status), '%' + all[0].directive, all.length])) : null,
    section('Files', [...library.files.keys()], id => html('a', {href: `#f${id}`}, library.files[id])),
    section('Postulates', library.postulates, postulateItem),
    section('Assumed claims', claims('assumed'), claimItem),
    section('Verdicts', verdicts, verdictItem)];
}

function declarationPage({id, label, kind, file, line, uses, users, clauses = []}) {
  const parents = reach(id);
  const verdicts = verdictsReached(parents);
  const address = html('code', {});
  const theorem = html('section', {});
  textOf(id).then(text => {
    address.append(text.address);
    if (!text.theorem) return;
    fill(theorem, {}, [html('h2', {}, 'Its statement ', badge(theoremStatus(id))), html('pre', {}, text.theorem)]);
  });
  const unproved = library.claims.filter(claim => kind.startsWith('family') &&
    claim.status !== 'checked' && !claim.families.includes(id) && claim.families.some(f => parents.has(f)));
  return [
    html('h1', {}, label, library.declarations[id].derivation ? [' ', badge(theoremStatus(id))] : null),
    html('p', {}, `${kind}, at `, html('a', {href: `#f${file}`}, library.files[file]), `:${line}`,
      html('br', {}), html('small', {}, address)),
    statement(id),
    theorem,
    lemmaPicture(id),
    verdicts.length === 0 ? html('p', {}, 'It relies on no verdict.') :
      [html('h2', {}, 'Paths to its verdicts'), pathPicture(id, parents, verdicts), verdictSummary(verdicts)],
    section('Postulates that it reaches', library.postulates.filter(p => parents.has(p.id)), postulateItem),
    section('Claims', library.claims.filter(claim => claim.families.includes(id)), claimItem),
    section('Clauses', clauses, statement),
    section('Uses', uses, link, 'names'),
    section('Users', users, link, 'names'),
    section('Verdicts', verdicts, verdictItem),
    section('Assumed claims that it reaches', unproved.filter(c => c.status === 'assumed'), claimItem),
    section('Unchecked claims that it reaches', unproved.filter(c => c.status === 'unchecked'), claimItem)];
}

function searchPage(query) {
  const lower = query.toLowerCase();
  const rank = ({name}) => name === query ? 0 : name.toLowerCase().startsWith(lower) ? 1 : 2;
  const found = library.declarations.filter(({name}) => name.toLowerCase().includes(lower));
  const proofs = library.proofs.filter(proof => proofLabel(proof).toLowerCase().includes(lower));
  if (found.length + proofs.length === 0) return html('p', {}, 'No name contains that.');
  return [proofTable(proofs), section('Names', found.sort((a, b) => rank(a) - rank(b)), ({id}) => statement(id))];
}

function pageFor(kind, rest) {
  if (kind === 'd' && library.declarations[rest]) return declarationPage(library.declarations[rest]);
  if (kind === 'p' && library.proofs[rest]?.core) return proofPage(library.proofs[rest]);
  if (kind === 'q' && rest !== '') return searchPage(decodeURIComponent(rest));
  if (kind !== 'f' || !library.files[rest]) return overview();
  const own = library.declarations.filter(({file}) => file === Number(rest));
  return [html('h1', {}, library.files[rest]), section('Declarations', own, ({id}) => statement(id))];
}

function show() {
  const page = document.getElementById('page');
  page.replaceChildren();
  fill(page, {}, [pageFor(location.hash.slice(1, 2), location.hash.slice(2))]);
  document.title = `${page.querySelector('h1, h2')?.textContent ?? 'Search'} · lfdb`;
  scrollTo(0, 0);
}
