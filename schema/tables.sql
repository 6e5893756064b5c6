-- The tables of an lfdb database. docs/storage.md explains how they fit together.
--
-- Rows from `pack` to `claim_relies` are content: they never change, and libraries share them.
-- Times are UTC, in ISO 8601.

-- A DAG of terms. The hash covers the addresses of its roots.
CREATE TABLE pack (
  id    INTEGER PRIMARY KEY,
  hash  BLOB NOT NULL UNIQUE,
  bytes BLOB NOT NULL
) STRICT;

-- A constant or a predicate, with just what its address covers.
CREATE TABLE constant (
  id         INTEGER PRIMARY KEY,
  address    BLOB NOT NULL UNIQUE,
  name       TEXT NOT NULL,
  kind       TEXT NOT NULL,
  occurrence INTEGER NOT NULL,                 -- identical declarations before it
  content    BLOB,                             -- the address of the first of those, if any
  pack_id    INTEGER NOT NULL REFERENCES pack  -- the classifier, then a transparent body
) STRICT;

-- The kernel accepted a constant. The rule tree is determined by the terms and the verdicts.
CREATE TABLE derivation (
  id          INTEGER PRIMARY KEY,
  constant_id INTEGER NOT NULL REFERENCES constant,
  checker     TEXT NOT NULL,
  pack_id     INTEGER REFERENCES pack,  -- an opaque proof, then each obligation and its type
  verdicts    BLOB NOT NULL             -- a digest of those in `relies`; empty if there are none
) STRICT;
CREATE INDEX derivation_by_constant ON derivation (constant_id);

-- The constants and predicates that a derivation's terms mention.
CREATE TABLE uses (
  derivation_id INTEGER NOT NULL REFERENCES derivation,
  constant_id   INTEGER NOT NULL REFERENCES constant,
  PRIMARY KEY (derivation_id, constant_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX uses_by_constant ON uses (constant_id);

CREATE TABLE oracle (
  id       INTEGER PRIMARY KEY,
  identity BLOB NOT NULL UNIQUE,
  name     TEXT NOT NULL  -- as it was bound
) STRICT;

-- An oracle's answer on a judgement.
CREATE TABLE verdict (
  id           INTEGER PRIMARY KEY,
  judgement    BLOB NOT NULL,  -- the address of the root below
  oracle_id    INTEGER NOT NULL REFERENCES oracle,
  basis        BLOB NOT NULL,  -- a digest of the clauses, mappings or notation that the oracle read, or empty
  outcome      TEXT NOT NULL CHECK (outcome IN ('holds', 'assumed', 'fails', 'unknown')),
  predicate    TEXT NOT NULL,
  pack_id      INTEGER NOT NULL REFERENCES pack,
  root         INTEGER NOT NULL,
  evidence     TEXT NOT NULL,
  microseconds INTEGER NOT NULL,
  created      TEXT NOT NULL,
  origin       TEXT,           -- the database it was merged from, if any
  trusted      INTEGER NOT NULL DEFAULT 1,  -- whether a check may reuse it
  is_opinion   INTEGER NOT NULL DEFAULT 0,  -- whether `lfdb confirm` asked for it
  revision     INTEGER NOT NULL DEFAULT 1,  -- of lfdb's own part in the oracle
  setting      BLOB NOT NULL DEFAULT x'',   -- the things that `basis` is a digest of
  UNIQUE (judgement, oracle_id, basis, outcome)
) STRICT;

-- An oracle was asked for a witness, and gave the subject of this verdict.
CREATE TABLE witness (
  question   BLOB NOT NULL,  -- a digest of the judgement that wants a witness, and of its basis
  verdict_id INTEGER NOT NULL REFERENCES verdict,
  PRIMARY KEY (question, verdict_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX witness_by_verdict ON witness (verdict_id);

CREATE TABLE revocation (
  verdict_id INTEGER PRIMARY KEY REFERENCES verdict,
  reason     TEXT NOT NULL,
  created    TEXT NOT NULL
) STRICT;

-- The verdicts that a check must not build on.
CREATE INDEX verdict_untrusted ON verdict (id) WHERE NOT trusted;
CREATE VIEW doubtful_verdict AS
SELECT verdict_id FROM revocation UNION ALL SELECT id FROM verdict WHERE NOT trusted;

-- The verdicts that a derivation used itself.
CREATE TABLE relies (
  derivation_id INTEGER NOT NULL REFERENCES derivation,
  verdict_id    INTEGER NOT NULL REFERENCES verdict,
  remark        TEXT,  -- what the source says beside the step
  PRIMARY KEY (derivation_id, verdict_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX relies_by_verdict ON relies (verdict_id);

-- What a statement elaborated to. It is reused where `key` recurs and `conditions` still hold.
CREATE TABLE elaboration (
  id            INTEGER PRIMARY KEY,
  key           BLOB NOT NULL,
  wording       INTEGER NOT NULL,  -- a short hash of the tokens, for explanations only
  conditions    BLOB NOT NULL,
  derivation_id INTEGER NOT NULL REFERENCES derivation,
  family_id     INTEGER REFERENCES constant,  -- the family that it is a clause of
  implicit      INTEGER NOT NULL,
  style         INTEGER NOT NULL,  -- 0 plain, 1 %abbrev, 2 %clause, 3 an LFSC macro
  binder_names  TEXT NOT NULL,
  unlocks       BLOB NOT NULL DEFAULT x''  -- for display: which %unlock got which verdict
) STRICT;
CREATE INDEX elaboration_by_key ON elaboration (key);

CREATE TABLE source (
  id     INTEGER PRIMARY KEY,
  hash   BLOB NOT NULL UNIQUE,
  text   TEXT NOT NULL
) STRICT;

-- An accepted file, or a run of its lines. It is reused whole where `key` recurs and `conditions` still hold.
CREATE TABLE unit (
  id         INTEGER PRIMARY KEY,
  key        BLOB NOT NULL,
  source_id  INTEGER REFERENCES source,
  conditions BLOB NOT NULL,
  summary    BLOB NOT NULL  -- its declarations and notes again, packed for quick loading
) STRICT;
CREATE INDEX unit_by_key ON unit (key);

CREATE TABLE declaration (
  unit_id        INTEGER NOT NULL REFERENCES unit,
  position       INTEGER NOT NULL,
  constant_id    INTEGER NOT NULL REFERENCES constant,
  derivation_id  INTEGER NOT NULL REFERENCES derivation,
  elaboration_id INTEGER NOT NULL REFERENCES elaboration,
  line           INTEGER NOT NULL,
  first_byte     INTEGER NOT NULL,
  end_byte       INTEGER NOT NULL,
  PRIMARY KEY (unit_id, position)
) STRICT, WITHOUT ROWID;
CREATE INDEX declaration_by_constant ON declaration (constant_id);

-- Fixity, preferred names, default oracles and the like.
CREATE TABLE note (
  unit_id     INTEGER NOT NULL REFERENCES unit,
  position    INTEGER NOT NULL,
  constant_id INTEGER NOT NULL REFERENCES constant,
  kind        TEXT NOT NULL,
  value       TEXT NOT NULL,
  PRIMARY KEY (unit_id, position)
) STRICT, WITHOUT ROWID;

-- What a unit adds to the metatheory. A unit has none if its claims were not tried.
CREATE TABLE theory (
  unit_id    INTEGER PRIMARY KEY REFERENCES unit,
  conditions BLOB NOT NULL,  -- what its claims read of earlier files; empty if it was merged in
  journal    BLOB NOT NULL   -- its subordinations, and its claims as structure
) STRICT;

-- The proof of a claim. It is reused where `key` recurs and `conditions` still hold.
CREATE TABLE proof (
  id         INTEGER PRIMARY KEY,
  key        BLOB NOT NULL,
  conditions BLOB NOT NULL,
  splits     BLOB NOT NULL,  -- the tree of cases of each coverage problem
  lemmas     BLOB NOT NULL DEFAULT x''  -- the claims that its certificate used; empty if it has none
) STRICT;
CREATE INDEX proof_by_key ON proof (key);

-- A metatheory directive or a query.
CREATE TABLE claim (
  id        INTEGER PRIMARY KEY,
  unit_id   INTEGER NOT NULL REFERENCES unit,
  directive TEXT NOT NULL,
  status    TEXT NOT NULL CHECK (status IN ('unchecked', 'assumed', 'checked')),
  text      TEXT NOT NULL,
  line      INTEGER NOT NULL,
  proof_id  INTEGER REFERENCES proof
) STRICT;
CREATE INDEX claim_by_unit ON claim (unit_id);
CREATE INDEX claim_by_proof ON claim (proof_id) WHERE proof_id IS NOT NULL;

CREATE TABLE claim_family (
  claim_id    INTEGER NOT NULL REFERENCES claim,
  constant_id INTEGER NOT NULL REFERENCES constant,
  PRIMARY KEY (claim_id, constant_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX claim_family_by_constant ON claim_family (constant_id);

-- The verdicts that the statement of a claim used itself, such as those in a query's solutions.
CREATE TABLE claim_relies (
  claim_id   INTEGER NOT NULL REFERENCES claim,
  verdict_id INTEGER NOT NULL REFERENCES verdict,
  PRIMARY KEY (claim_id, verdict_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX claim_relies_by_verdict ON claim_relies (verdict_id);

CREATE TABLE library (
  id          INTEGER PRIMARY KEY,
  name        TEXT NOT NULL UNIQUE,
  snapshot_id INTEGER REFERENCES snapshot,  -- the last accepted check
  inputs      TEXT NOT NULL,                -- JSON: what the last check was given
  failed      TEXT,                         -- when the last check ran, if it was not accepted
  unfinished  TEXT                          -- when a check found an edit, until one has ended
) STRICT;

CREATE TABLE snapshot (
  id           INTEGER PRIMARY KEY AUTOINCREMENT,
  library_id   INTEGER NOT NULL REFERENCES library,
  created      TEXT NOT NULL,
  checker      TEXT NOT NULL,
  files        INTEGER NOT NULL,
  declarations INTEGER NOT NULL
) STRICT;
CREATE INDEX snapshot_by_library ON snapshot (library_id);

-- A unit's place in a run of a library's snapshots, so a snapshot costs only what changed.
CREATE TABLE placement (
  id             INTEGER PRIMARY KEY,
  library_id     INTEGER NOT NULL REFERENCES library,
  rank           INTEGER NOT NULL,  -- orders the files; there are gaps
  path           TEXT NOT NULL,
  unit_id        INTEGER NOT NULL REFERENCES unit,
  inherited      INTEGER NOT NULL,  -- whether it came from a base library
  first_snapshot INTEGER NOT NULL,
  end_snapshot   INTEGER,           -- the first without it; null while it is current
  -- A long file has several units, of one rank. These count what it has before this one.
  lines_before        INTEGER NOT NULL DEFAULT 0,
  declarations_before INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX placement_by_library ON placement (library_id, end_snapshot, rank);
CREATE INDEX placement_by_unit ON placement (unit_id, library_id, end_snapshot);
