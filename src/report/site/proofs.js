// Solvers' proofs: a table of them, and a page for each. They may be in other libraries.
'use strict';

const PROOF_STATUSES = ['not accepted', 'outdated', 'conditional', 'proved'];

function proofStatus({refused, outdated, doubts, postulates}) {
  return refused ? 'not accepted' : outdated ? 'outdated' : doubts.length + postulates.length > 0 ? 'conditional' : 'proved';
}

function proofLabel(proof) {
  return proof.library === library.library ? proof.name : proof.library;
}

function proofTable(proofs) {
  const rank = proof => PROOF_STATUSES.indexOf(proofStatus(proof));
  return statusTable('Solver proofs', ['Proof', 'Proves', 'Hypotheses', 'Used', 'Steps in doubt', 'Postulates'],
    [...proofs].sort((a, b) => rank(a) - rank(b)), proofStatus,
    proof => proof.refused ? [proofLabel(proof), '', '', '', '', ''] :
      [html('a', {href: `#p${proof.row}`}, proofLabel(proof)), html('code', {class: 'brief'}, proof.conclusion),
        proof.hypotheses, proof.core.length, proof.doubts.length, proof.postulates.length]);
}

function proofPage(proof) {
  const {id, name, conclusion, hypotheses, core, verdicts, doubts, postulates} = proof;
  return [
    html('h1', {}, proofLabel(proof), ' ', badge(proofStatus(proof))),
    proof.outdated ? html('p', {class: 'notice'}, 'A later check failed or had not ended. This is the last proof that was accepted.') : null,
    html('p', {}, proof.library === library.library ? link(id) : html('code', {}, name), ' proves ', html('code', {}, conclusion),
      `. Hypotheses: ${number(hypotheses)}. Verdicts that it relies on: ${number(verdicts)}.`),
    section('Steps in doubt', doubts, verdict => [badge(verdict.standing), ' ', html('b', {}, verdict.predicate),
      verdict.line > 0 ? `, line ${verdict.line}` : null, verdictDetails(verdict)]),
    section('Postulates', postulates, ({kind, name, text}) => [html('b', {}, kind), ' ', html('code', {}, `${name} : ${text}`)]),
    section('Hypotheses that it uses', core, ([label, text]) => html('pre', {}, `${label} : ${text}`))];
}
