// The status of each theorem, and the table of those that nothing else uses. A theorem is a family
// with a %total (a metatheorem), or a definition that derives a judgement.
'use strict';

const FIRST_THEOREMS = 12;
const PREMISES = ['mode', 'theorem', 'unique', 'covers', 'worlds', 'terminates', 'total', 'reduces'];
const totals = new Map();  // each family's last %total
const familyOf = new Map();  // by clause
const doubtful = new Set();  // what reaches something unproved, if a family stands for its clauses
const doubtfulTerms = new Set();  // the same, if it does not

function indexTheorems() {
  for (const {id, clauses = []} of library.declarations) for (const clause of clauses) familyOf.set(clause, id);
  for (const claim of library.claims) {
    if (claim.directive === 'total') for (const id of claim.families) totals.set(id, claim);
    if (claim.status !== 'checked' && PREMISES.includes(claim.directive)) for (const id of claim.families) doubtful.add(id);
  }
  const inDoubt = ({standing}) => !['holds', 'confirmed'].includes(standing);
  for (const {id, verdicts = []} of library.declarations) {
    if (verdicts.some(verdict => inDoubt(library.verdicts[verdict]))) doubtfulTerms.add(id);
  }
  for (const {asker} of Object.values(library.verdicts).filter(inDoubt)) doubtful.add(asker);
  for (const id of doubtfulTerms) doubtful.add(id);
  for (const {id} of library.postulates) {
    doubtfulTerms.add(id);
    // The clauses of a proved goal are its proof, and postulates only to what cites them.
    const isProof = totals.get(familyOf.get(id))?.status === 'checked';
    for (const other of isProof ? library.declarations[id].users : [id]) doubtful.add(other);
  }
  for (const id of doubtfulTerms) for (const user of library.declarations[id].users) doubtfulTerms.add(user);
  for (const id of doubtful) {
    for (const user of library.declarations[id].users) doubtful.add(user);
    if (familyOf.has(id)) doubtful.add(familyOf.get(id));
  }
}

function theoremStatus(id) {
  if (library.declarations[id].derivation) return doubtfulTerms.has(id) ? 'conditional' : 'proved';
  const status = totals.get(id)?.status ?? 'unchecked';
  return status !== 'checked' ? status : doubtful.has(id) ? 'conditional' : 'proved';
}

// Its own clauses are no use of a family, nor are those of one proved together with it. A definition
// is one only if that is used in turn.
function isFamilyUsed(family) {
  const own = totals.get(family)?.families ?? [family];
  const reached = new Set(library.declarations[family].users);
  for (const id of reached) {
    const {kind, users} = library.declarations[id];
    if (kind !== 'object' && kind !== 'family') users.forEach(user => reached.add(user));
    else if (!own.includes(familyOf.get(id) ?? id)) return true;
  }
  return false;
}

// Those that are not proved come first, and then those with the most lemmas beneath them.
function finalTheorems() {
  return library.declarations
    .filter(({id, inherited, derivation, users}) => !inherited && (derivation ? users.length === 0 : totals.has(id) && !isFamilyUsed(id)))
    .map(({id}) => ({id, status: theoremStatus(id), lemmas: totals.has(id) ? allLemmasOf(id).length : 0}))
    .sort((a, b) => (a.status === 'proved') - (b.status === 'proved') || b.lemmas - a.lemmas || b.id - a.id);
}

// Its type, with links, and without a proof.
function theoremType(id) {
  const code = html('code', {class: 'brief'});
  textOf(id).then(({type}) => fill(code, {}, linked(type)));
  return code;
}

function theoremTable() {
  const theorems = finalTheorems();
  const hasLemmas = theorems.some(({lemmas}) => lemmas > 0);
  return statusTable('Theorems that nothing else uses', ['Theorem', 'Statement', ...hasLemmas ? ['Lemmas'] : []], theorems,
    ({status}) => status, ({id, lemmas}) => [link(id), theoremType(id), ...hasLemmas ? [lemmas] : []], FIRST_THEOREMS);
}

// They may be programs, or theorems whose proofs are not finished.
function unprovedFamilies() {
  const stated = library.claims.filter(({directive}) => ['mode', 'theorem'].includes(directive)).flatMap(({families}) => families);
  return section('Unused, with a mode but NOT proved total',
    [...new Set(stated)].filter(id => !totals.has(id) && !library.declarations[id].inherited && !isFamilyUsed(id)), link, 'names');
}
