-- Datalog's base relations: NAME is the view base_NAME. No value in them is null. They exist for
-- the length of one query, which first fills `here` with the declarations of its library.

CREATE TEMP TABLE this_library (name TEXT);
CREATE TEMP TABLE here (
  id         INTEGER PRIMARY KEY,
  derivation INTEGER UNIQUE,
  family     INTEGER,
  implicit   INTEGER,
  file       TEXT,
  line       INTEGER
);
CREATE INDEX temp.here_by_family ON here (family);

CREATE TEMP VIEW base_library (name, snapshot) AS
SELECT name, snapshot_id FROM main.library WHERE snapshot_id IS NOT NULL;

CREATE TEMP VIEW base_member (d, library) AS SELECT id, library FROM main.declarations;

CREATE TEMP VIEW base_decl (d, name, kind) AS
SELECT h.id, c.name, c.kind FROM here h CROSS JOIN main.constant c ON c.id = h.id;

CREATE TEMP VIEW base_address (d, hash) AS
SELECT h.id, lower(hex(c.address)) FROM here h CROSS JOIN main.constant c ON c.id = h.id;

CREATE TEMP VIEW base_position (d, file, line) AS SELECT id, file, line FROM here;

CREATE TEMP VIEW base_implicit (d, count) AS SELECT id, implicit FROM here;

CREATE TEMP VIEW base_uses (d, e) AS
SELECT h.id, u.constant_id FROM here h JOIN main.uses u ON u.derivation_id = h.derivation;

CREATE TEMP VIEW base_clause (d, family) AS SELECT id, family FROM here WHERE family IS NOT NULL;

CREATE TEMP VIEW base_steps (d, library, rule, count) AS
SELECT proof, library, rule, steps FROM main.rule_steps;

CREATE TEMP VIEW base_claim (c, directive, status, text) AS
SELECT DISTINCT id, directive, status, text FROM main.claims WHERE library IN this_library;

CREATE TEMP VIEW base_claim_on (c, family) AS
SELECT id, family FROM main.claims WHERE library IN this_library AND family IS NOT NULL;

CREATE TEMP VIEW base_derivation (d, checker) AS
SELECT h.id, v.checker FROM here h CROSS JOIN main.derivation v ON v.id = h.derivation;

CREATE TEMP VIEW base_relies (d, v) AS
SELECT h.id, r.verdict_id FROM here h JOIN main.relies r ON r.derivation_id = h.derivation;

CREATE TEMP VIEW base_remark (d, v, text) AS
SELECT h.id, r.verdict_id, r.remark FROM here h JOIN main.relies r ON r.derivation_id = h.derivation
WHERE r.remark IS NOT NULL;

CREATE TEMP VIEW base_verdict (v, predicate, outcome, oracle) AS
SELECT id, predicate, outcome, oracle FROM main.verdicts;

CREATE TEMP VIEW base_judgement (v, text) AS SELECT id, judgement(id) FROM main.verdict;

CREATE TEMP VIEW base_evidence (v, text, date) AS SELECT id, evidence, created FROM main.verdict;

CREATE TEMP VIEW base_opinion (v, w) AS
SELECT a.id, b.id FROM main.verdict a JOIN main.verdict b ON b.judgement = a.judgement AND b.id <> a.id
WHERE b.is_opinion;

CREATE TEMP VIEW base_witness (v) AS SELECT verdict_id FROM main.witness;

CREATE TEMP VIEW base_oracle (o, name, identity) AS SELECT id, name, lower(hex(identity)) FROM main.oracle;

CREATE TEMP VIEW base_answered (o, v) AS SELECT oracle_id, id FROM main.verdict;

CREATE TEMP VIEW base_root (d, part, t) AS
SELECT h.id, iif(s.position = 0, 'type', 'body'), s.hash FROM here h CROSS JOIN subterms(h.id) s
WHERE s.parent IS NULL;

CREATE TEMP VIEW base_node (d, t, form, head) AS
SELECT h.id, s.hash, s.form, coalesce(s.head, '') FROM here h CROSS JOIN subterms(h.id) s;

CREATE TEMP VIEW base_child (d, t, position, u) AS
SELECT h.id, s.parent, s.position, s.hash FROM here h CROSS JOIN subterms(h.id) s
WHERE s.parent IS NOT NULL;
